package pick

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/condg/condg/internal/store"
)

// sampled is a convex front of minimised objectives f1, f2, ….
func sampled(objectives func(x []float64) []float64, xs ...[]float64) *Front {
	f := &Front{Problem: &store.Problem{Name: "p", Convex: store.Inferred, Variables: []store.Variable{{Name: "x", Size: len(xs[0])}}}}
	f.evaluate = func(x []float64) (store.Point, error) { return store.Point{F: objectives(x), X: x}, nil }
	for _, x := range xs {
		f.Points = append(f.Points, store.Point{F: objectives(x), X: x})
	}
	for i := range f.Points[0].F {
		f.Problem.Objectives = append(f.Problem.Objectives, store.Objective{Name: fmt.Sprint("f", i+1), Sense: store.Minimize})
	}
	return f
}

func curve(intervals int, at func(t float64) []float64) *Front {
	var xs [][]float64
	for k := range intervals + 1 {
		xs = append(xs, []float64{float64(k) / float64(max(1, intervals))})
	}
	return sampled(func(x []float64) []float64 { return at(x[0]) }, xs...)
}

// bk1 is BK1 along its Pareto set.
func bk1(t float64) []float64 { return []float64{50 * t * t, 50 * (1 - t) * (1 - t)} }

func choose(t *testing.T, f *Front, request Request) *Choice {
	t.Helper()
	c, err := f.Pick(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestClosedForms(t *testing.T) {
	for name, test := range map[string]struct {
		front   *Front
		request Request
		want    float64
	}{
		"knee":        {curve(20, bk1), Request{}, 0.5},
		"other units": {curve(20, func(t float64) []float64 { return []float64{1e6 * t * t, 1e6 + bk1(t)[1]} }), Request{}, 0.5},
		"skewed":      {curve(20, func(t float64) []float64 { return []float64{t, 1 - math.Sqrt(t)} }), Request{}, 0.25},
		"linear":      {curve(20, func(t float64) []float64 { return []float64{t, 3 - 3*t} }), Request{}, 0.5},
		"concave":     {curve(20, func(t float64) []float64 { return []float64{t, 1 - t*t} }), Request{}, 0.6},
		"one point":   {curve(0, bk1), Request{}, 0},
		"two points":  {curve(1, bk1), Request{}, 0},
		"one goal":    {curve(0, func(t float64) []float64 { return []float64{t} }), Request{}, 0},
		"weights":     {curve(20, bk1), Request{Weights: "1,3"}, 0.75},
		"named":       {curve(20, bk1), Request{Weights: "f2=1, f1=3"}, 0.25},
		"slack":       {curve(20, bk1), Request{Limits: []string{"f1 <= 99"}}, 1},
		"at the end":  {curve(20, bk1), Request{Limits: []string{"f1 <= 0"}}, 0},
		"reversed":    {curve(20, bk1), Request{Limits: []string{"3 ≥ f1"}}, math.Sqrt(0.06)},
		"variable":    {curve(20, bk1), Request{Limits: []string{"x[1] <= 0.33"}, Best: "f2"}, 0.33},
		"window":      {curve(2, bk1), Request{Limits: []string{"f1 >= 2.9", "f1 <= 3"}}, math.Sqrt(0.06)},
	} {
		t.Run(name, func(t *testing.T) {
			if got := choose(t, test.front, test.request).Variables[0].Values[0]; math.Abs(got-test.want) > 1e-12 {
				t.Errorf("got %v, want %v", got, test.want)
			}
		})
	}
}

func TestLimitsBindExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		bound := 50 * math.Pow(random.Float64(), 3)
		c := choose(t, curve(1+random.IntN(40), bk1), Request{Limits: []string{fmt.Sprint("f1 <= ", bound)}})
		s := math.Sqrt(bound / 50)
		if got := c.Objectives[0].Value; got > bound || got < bound*(1-1e-12) {
			t.Errorf("f1 = %v under the limit %v", got, bound)
		}
		if got, want := c.Rates[0].Rate, s/(1-s); math.Abs(got-want) > 1e-3*(1+want) {
			t.Errorf("the rate at %v is %v, want %v", s, got, want)
		}
	}
}

func TestThreeObjectives(t *testing.T) {
	var xs [][]float64
	for i := range 13 {
		for j := range 13 - i {
			xs = append(xs, []float64{float64(i) / 12, float64(j) / 12, float64(12-i-j) / 12})
		}
	}
	f := sampled(func(x []float64) []float64 { return []float64{x[0] * x[0], x[1] * x[1], x[2] * x[2]} }, xs...)
	if c := choose(t, f, Request{}); math.Abs(c.Objectives[0].Value-1.0/9) > 1e-12 || math.Abs(c.Rates[1].Rate-1) > 0.1 {
		t.Errorf("the knee is %+v", c)
	}
	got := choose(t, f, Request{Limits: []string{"f1 <= 0.09", "f2 <= 0.04"}}).Objectives
	if got[0].Value > 0.09 || got[1].Value > 0.04 || math.Abs(got[2].Value-0.25) > 1e-7 {
		t.Errorf("under two limits: %+v", got)
	}
}

func TestWithdrawnConvexityCombinesNothing(t *testing.T) {
	f := curve(4, bk1)
	f.Trace = &store.Front{Convex: store.Withdrawn, Weights: make([][]float64, 5)}
	if c := choose(t, f, Request{Limits: []string{"f1 <= 10"}}); c.Combined || c.Row != 2 {
		t.Errorf("got %+v", c)
	}
}

func TestBadRequests(t *testing.T) {
	for want, request := range map[string]Request{
		"from 0 to 50":      {Limits: []string{"f1 <= -1"}},
		`did you mean "f1"`: {Limits: []string{"F1 <= 1"}},
		"not a limit":       {Limits: []string{"f1 == 1"}},
		"not a finite":      {Limits: []string{"f1 <= nan"}},
		"one weight for":    {Weights: "1,2,3"},
		"negative":          {Weights: "1,-2"},
		"every weight":      {Weights: "0,0"},
		"two weights":       {Weights: "f1=1,f1=2"},
		"give one of them":  {Weights: "1,1", Best: "f1"},
	} {
		if _, err := curve(4, bk1).Pick(t.Context(), request); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", request, err, want)
		}
	}
}
