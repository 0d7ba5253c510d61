package sandwich_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/condg/condg/internal/sandwich"
)

type vector = sandwich.Vector

type plane struct {
	w     vector
	level float64
}

// reference finds both bounds by enumeration: the lower one is the least weighted
// sum over the vertices of the region that the planes leave.
type reference struct {
	m                int
	points, vertices []vector
	planes           []plane
}

func (r *reference) addPlane(p plane) {
	r.vertices = slices.DeleteFunc(r.vertices, func(y vector) bool { return p.w.Dot(y) < p.level-1e-12 })
	r.planes = append(r.planes, p)
	for k, a := range r.planes {
		for _, b := range r.planes[:k] {
			var y vector
			normals := mat.NewDense(3, 3, slices.Concat(a.w[:], b.w[:], p.w[:]))
			if math.Abs(mat.Det(normals)) > 1e-12 &&
				mat.NewVecDense(3, y[:]).SolveVec(normals, mat.NewVecDense(3, []float64{a.level, b.level, p.level})) == nil &&
				!slices.ContainsFunc(r.planes, func(c plane) bool { return c.w.Dot(y) < c.level-1e-12 }) {
				r.vertices = append(r.vertices, y)
			}
		}
	}
}

func (r *reference) gapAt(w vector) float64 {
	least := func(list []vector) float64 {
		value := math.Inf(1)
		for _, y := range list {
			value = min(value, w.Dot(y))
		}
		return value
	}
	return least(r.points) - least(r.vertices)
}

// grid lists the weights whose entries are multiples of 1/steps.
func grid(m, steps int) (weights []vector) {
	for a := range steps + 1 {
		for b := range steps + 1 - a {
			w := vector{float64(a) / float64(steps), float64(b) / float64(steps), float64(steps-a-b) / float64(steps)}
			if !slices.ContainsFunc(w[m:], func(v float64) bool { return v != 0 }) {
				weights = append(weights, w)
			}
		}
	}
	return weights
}

// support minimises ⟨w, y⟩ over the unit ball about (1, …, 1) or, with flat faces and many ties, over a few points.
func support(m int, w vector, flat bool) (y vector) {
	if flat {
		corners := []vector{{0, 1, 1}, {1, 0, 1}, {1, 1, 0}, {0.25, 0.5, 0.5}, {0.5, 0.25, 0.5}, {0.375, 0.375, 0.5}}
		y = slices.MinFunc(corners, func(a, b vector) int { return int(math.Copysign(1, w.Dot(a)-w.Dot(b))) })
		clear(y[m:])
		return y
	}
	for i := range m {
		y[i] = 1 - w[i]/math.Sqrt(w.Dot(w))
	}
	return y
}

func TestGapAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(36) {
		rng := rand.New(rand.NewPCG(seed, 1))
		m, flat, exact := 1+int(seed%3), seed/3%2 == 0, seed/6%2 == 0
		ideal := vector{-0.125, 0, -0.25}
		clear(ideal[m:])
		s, truth := sandwich.New(ideal[:m]), reference{m: m}
		for i, level := range ideal {
			var unit vector
			unit[i] = 1
			truth.addPlane(plane{unit, level})
		}
		coarse := grid(m, 8)
		w := coarse[0]
		for round := range 14 {
			y := support(m, w, flat)
			cut := plane{w, w.Dot(y)}
			if !exact {
				cut.level -= rng.Float64() / 20
				y[rng.IntN(m)] += rng.Float64() / 20
			}
			s.AddPoint(y)
			s.AddCut(cut.w, cut.level)
			truth.points = append(truth.points, y)
			truth.addPlane(cut)
			if w = checkGaps(t, s, &truth); t.Failed() {
				t.Fatalf("seed %d, round %d", seed, round)
			}
			if w == (vector{}) || rng.IntN(3) == 0 {
				w = coarse[rng.IntN(len(coarse))]
			}
		}
	}
}

// checkGaps returns the widest weight.
func checkGaps(t *testing.T, s *sandwich.Sandwich, truth *reference) vector {
	t.Helper()
	gap := s.Gap()
	for _, w := range grid(truth.m, 24) {
		if want := truth.gapAt(w); math.Abs(s.GapAt(w)-want) > 1e-9 || want > gap+1e-9 {
			t.Errorf("at %v the bounds are %g apart, but that came out as %g and the largest gap as %g", w, want, s.GapAt(w), gap)
			break
		}
	}
	// Gaps within a few percent count as tied.
	widest, _ := s.Widest()
	if want := truth.gapAt(widest); want < 0.95*gap-1e-9 || want > gap+1e-9 {
		t.Errorf("the gap is said to be %g, but is %g at the widest weight %v", gap, want, widest)
	}
	return widest
}

func TestAnAbandonedWeightStillCounts(t *testing.T) {
	s := sandwich.New([]float64{0, 0})
	s.AddPoint(vector{0, 1})
	s.AddPoint(vector{1, 0})
	w, gap := s.Widest()
	if value, best := s.Upper(w); w != (vector{0.5, 0.5}) || gap != 0.5 || value != 0.5 || !slices.Equal(best, []int{0, 1}) {
		t.Fatalf("the widest weight is %v with the gap %g, where points %v have %g", w, gap, best, value)
	}
	s.Abandon(w)
	if _, offered := s.Widest(); offered != 0 || s.Gap() != 0.5 {
		t.Errorf("a gap of %g is on offer, and the whole gap is %g", offered, s.Gap())
	}
}
