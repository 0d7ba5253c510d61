package problems

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func withObjectives(t *testing.T, name string, size, m int) Instance {
	t.Helper()
	b, _ := Find(name)
	if b.Objectives == 0 {
		m = 0
	}
	in, err := b.New(Options{Size: size, Objectives: m})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func values(in Instance, x []float64) (f []float64) {
	for _, h := range in.Problem.Objectives {
		f = append(f, h.Func(x))
	}
	return f
}

// The values of ZDT, DTLZ, MOP2 and MOP3 come from DEAP's benchmarks, and the
// others from the published formulas, evaluated in Python.
func TestValuesFromOtherImplementations(t *testing.T) {
	for name, c := range map[string]struct{ x, f []float64 }{
		"AP1":   {[]float64{0.3, -0.7}, []float64{26.632075, 1.398730753078, 0.7947206059371}},
		"AP2":   {[]float64{0.3}, []float64{-3.91, 0.49}},
		"AP3":   {[]float64{0.3, -0.7}, []float64{26.632075, 1.1141}},
		"AP4":   {[]float64{0.3, -0.7, 0.9}, []float64{18.31917777778, 2.571360412866, 0.9580978725957}},
		"DGO1":  {[]float64{0.3}, []float64{0.2955202066613, 0.8414709848079}},
		"DTLZ1": {[]float64{0.33, 0.71, 0.92, 0.46, 0.18}, []float64{28.1731692, 2.4498408, 12.50799, 87.569}},
		"DTLZ2": {[]float64{0.33, 0.71, 0.92, 0.46, 0.18}, []float64{0.4892984930479, 0.9987824900407, 0.6343852790609}},
		"DTLZ3": {[]float64{0.33, 0.71, 0.92, 0.46}, []float64{253.9082018005, 144.8266813684}},
		"DTLZ4": {[]float64{0.99, 0.98, 0.92, 0.46}, []float64{0.9672194317634, 0.2044556653761, 0.6406000715852}},
		"FDS":   {[]float64{0.3, -0.7, 0.9, 0.4}, []float64{52.2949375, 2.802322716192, 1.008324363507}},
		"FF1":   {[]float64{0.3, -0.7}, []float64{0.4401016334346, 0.9897451037036}},
		"Far1":  {[]float64{0.3, -0.7}, []float64{0.1346300343419, -0.449265232012}},
		"Hil1":  {[]float64{0.3, 0.6}, []float64{0.3119645948489, 0.7858332984094}},
		"Lov3":  {[]float64{0.3, -0.7}, []float64{0.58, 32.33}},
		"Lov4":  {[]float64{0.3, -0.7}, []float64{0.7285446805713, 32.53}},
		"MLF2":  {[]float64{0.3, -0.7}, []float64{-4.133219, -4.176624}},
		"MOP2":  {[]float64{0.3, -0.7, 0.9}, []float64{0.8367789285991, 0.9485605694447}},
		"MOP3":  {[]float64{0.3, -0.7}, []float64{44.92710474203, 10.98}},
		"MOP5":  {[]float64{0.3, -0.7}, []float64{0.8380239367919, 20.10939814815, 0.01702318918312}},
		"MOP7":  {[]float64{0.3, -0.7}, []float64{4.451923076923, -16.55388888889, -12.8048}},
		"PNR":   {[]float64{0.3, -0.7}, []float64{22.7482, 0.58}},
		"SD":    {[]float64{1.5, 2, 2.5, 3}, []float64{12.36396103068, 4.545584412272}},
		"SK1":   {[]float64{0.3}, []float64{-13.8109, -2.94995}},
		"SK2":   {[]float64{0.3, -0.7, 0.9, 0.4}, []float64{32.95, -0.811469986568}},
		"Toi10": {[]float64{0.3, -0.7, 0.9, 0.4}, []float64{65.3, 16.82, 17.17}},
		"Toi4":  {[]float64{0.3, -0.7, 0.9, 0.4}, []float64{1.58, 1.625}},
		"Toi9":  {[]float64{0.3, -0.7, 0.9, 0.4}, []float64{0.65, 4.27, 17.32, 5.41}},
		"ZDT1":  {[]float64{0.33, 0.71, 0.92, 0.46}, []float64{0.33, 5.721097162505}},
		"ZDT2":  {[]float64{0.33, 0.71, 0.92, 0.46}, []float64{0.33, 7.255020632737}},
		"ZDT3":  {[]float64{0.33, 0.71, 0.92, 0.46}, []float64{0.33, 5.988072770649}},
		"ZDT4":  {[]float64{0.33, 0.71, 0.92, 0.46}, []float64{0.33, 24.20762368353}},
		"ZDT6":  {[]float64{0.33, 0.71, 0.92, 0.46}, []float64{0.9999999836282, 9.113971556775}},
		"ZLT1":  {[]float64{0.3, -0.7, 0.9, 0.4}, []float64{1.95, 3.95, 0.75}},
	} {
		if got := values(withObjectives(t, name, len(c.x), len(c.f)), c.x); !floats.EqualApprox(got, c.f, 1e-11) {
			t.Errorf("%s: got %v, want %v", name, got, c.f)
		}
	}
}

func TestDTLZMeetsItsFrontWithAnyObjectives(t *testing.T) {
	rng := stream(1, "test")
	for name, front := range map[string]struct {
		k            int
		norm, radius float64
	}{"DTLZ1": {5, 1, 0.5}, "DTLZ2": {10, 2, 1}, "DTLZ3": {10, 2, 1}, "DTLZ4": {10, 2, 1}} {
		for _, m := range []int{2, 3, 6} {
			in := withObjectives(t, name, 0, m)
			x := append(uniform(rng, m-1, 0.97, 1), filled(front.k, 0.5)...)
			if len(in.Problem.Lower) != len(x) {
				t.Fatalf("%s with %d objectives has %d variables, want %d", name, m, len(in.Problem.Lower), len(x))
			}
			if f := values(in, x); len(f) != m || math.Abs(floats.Norm(f, front.norm)-front.radius) > 1e-12 {
				t.Errorf("%s with %d objectives: %v is off the front", name, m, f)
			}
			checkInstance(t, withObjectives(t, name, m+1, m))
		}
	}
}

// Conditional gradient methods visit the corners, so nothing may be infinite there.
func TestCornersAreFinite(t *testing.T) {
	rng := stream(1, "test")
	for _, b := range All() {
		p := build(t, b.Name, 0).Problem
		for k := range 11 {
			x := make([]float64, len(p.Lower))
			for j := range x {
				if x[j] = p.Lower[j]; rng.Float64() < float64(k)/10 {
					x[j] = p.Upper[j]
				}
			}
			for i, h := range p.Objectives {
				if !(math.Abs(h.Func(x))+floats.Norm(gradient(h, x), 1) < math.Inf(1)) {
					t.Errorf("%s: objective %d or its gradient is not finite at %v", b.Name, i+1, x)
				}
			}
		}
	}
}

func TestImpossibleDimensions(t *testing.T) {
	for _, c := range []struct {
		name    string
		options Options
		want    string
	}{
		{"BK1", Options{Objectives: 3}, "does not take"},
		{"DTLZ2", Options{Objectives: 1}, "from 2 to 1000 objectives"},
		{"ZLT1", Options{Size: 4, Objectives: 5}, "at least 5 variables"},
		{"Toi9", Options{Size: 1001}, "from 2 to 1000 variables"},
		{"ZDT1", Options{Size: 1}, "from 2 to"},
	} {
		b, _ := Find(c.name)
		if _, err := b.New(c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %+v: got %v, want %q", c.name, c.options, err, c.want)
		}
	}
}
