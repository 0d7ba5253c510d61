package plugins_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/condg/condg/subproblem"
)

func box(n, m int) *subproblem.Model {
	return &subproblem.Model{
		Lower: slices.Repeat([]float64{-1}, n),
		Upper: slices.Repeat([]float64{1}, n),
		G:     make([]subproblem.Polyhedral, m),
	}
}

func solveOnce(t *testing.T, b backend, model *subproblem.Model, request subproblem.Request) (subproblem.Answer, error) {
	t.Helper()
	session := open(t, b.oracle, model)
	defer closeSession(t, session)
	var answer subproblem.Answer
	err := session.Solve(t.Context(), &request, &answer)
	return answer, err
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9 }

// With u₁ + u₂ ≥ 1, max(u₁ + |u₁|, u₂) is least at (1/3, 2/3).
func TestKnownMultipliers(t *testing.T) {
	model := box(2, 2)
	model.Constraints = []subproblem.Constraint{{Index: []int{0, 1}, Value: []float64{1, 1}, Lower: 1, Upper: math.Inf(1)}}
	model.G[0] = subproblem.Polyhedral{{{Index: []int{0}, Value: []float64{-1}}, {Index: []int{0}, Value: []float64{1}}}}
	forEachBackend(t, func(t *testing.T, b backend) {
		a, err := solveOnce(t, b, model, subproblem.Request{Gradients: []float64{1, 0, 0, 1}, Offsets: []float64{0, 0}})
		got := slices.Concat(a.Point, []float64{a.Value}, a.Lambda, a.ConstraintDuals, a.PieceDuals)
		want := []float64{1. / 3, 2. / 3, 2. / 3, 1. / 3, 2. / 3, -2. / 3, 0, 1. / 3}
		if err != nil || !slices.EqualFunc(got, want, near) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	})
}

// The large objective only confines u to u₁ + u₂ ≤ 0, where the small one reaches −2.
func TestSmallObjectiveIsResolvedBesideALargeOne(t *testing.T) {
	forEachBackend(t, func(t *testing.T, b backend) {
		for _, size := range []float64{1e6, 1e7, 1e8} {
			request := subproblem.Request{Gradients: []float64{size, size, -3 / size, -1 / size}, Offsets: []float64{0, 0}}
			a, err := solveOnce(t, b, box(2, 2), request)
			if err != nil || math.Abs(a.Value*size+2) > 1e-7 {
				t.Errorf("sizes %g and %g: got %g, %v; want %g", size, 1/size, a.Value, err, -2/size)
			}
		}
	})
}

func TestLargeOffsetsDoNotHideTheGradients(t *testing.T) {
	forEachBackend(t, func(t *testing.T, b backend) {
		request := subproblem.Request{Gradients: []float64{2, -2, 1}, Offsets: []float64{1e12 + 1, 1e12, -1e12}}
		a, err := solveOnce(t, b, box(1, 3), request)
		if err != nil || !near(a.Point[0], -0.25) {
			t.Errorf("got %v, %v; want the point -0.25", a.Point, err)
		}
	})
}

func TestEmptySet(t *testing.T) {
	free, fixed := box(2, 1), box(2, 1)
	fixed.Lower = fixed.Upper
	forEachBackend(t, func(t *testing.T, b backend) {
		for _, model := range []*subproblem.Model{free, fixed} {
			model.Constraints = []subproblem.Constraint{{Index: []int{0, 1}, Value: []float64{1, 1}, Lower: 3, Upper: 4}}
			_, err := solveOnce(t, b, model, subproblem.Request{Gradients: []float64{1, 2}, Offsets: []float64{0}})
			if !errors.Is(err, subproblem.ErrInfeasible) {
				t.Errorf("got %v, want ErrInfeasible", err)
			}
		}
	})
}

func TestNaNIsRefused(t *testing.T) {
	forEachBackend(t, func(t *testing.T, b backend) {
		request := subproblem.Request{Gradients: []float64{1, math.NaN()}, Offsets: []float64{0}}
		if _, err := solveOnce(t, b, box(2, 1), request); err == nil {
			t.Error("a NaN gradient was solved")
		}
	})
}

// drift returns requests that change a little at a time, as those of a run do.
func drift(seed uint64, n, m, count int) []subproblem.Request {
	random := rand.New(rand.NewPCG(seed, 0))
	requests, gradients := make([]subproblem.Request, count), make([]float64, n*m)
	for k := range requests {
		for j := range gradients {
			gradients[j] = 0.98*gradients[j] + 0.2*random.NormFloat64()
		}
		requests[k] = subproblem.Request{Gradients: slices.Clone(gradients), Offsets: make([]float64, m)}
	}
	return requests
}

func TestSessionsAreIndependent(t *testing.T) {
	forEachBackend(t, func(t *testing.T, b backend) {
		model, noise := box(6, 3), drift(2, 6, 3, 30)
		run := func(disturb bool) []subproblem.Answer {
			session, other := open(t, b.oracle, model), open(t, b.oracle, model)
			defer closeSession(t, session)
			defer closeSession(t, other)
			answers := make([]subproblem.Answer, len(noise))
			for k, request := range drift(1, 6, 3, len(noise)) {
				err := session.Solve(t.Context(), &request, &answers[k])
				if disturb {
					err = errors.Join(err, other.Solve(t.Context(), &noise[k], new(subproblem.Answer)))
				}
				if err != nil {
					t.Fatal(err)
				}
			}
			return answers
		}
		if !reflect.DeepEqual(run(false), run(true)) {
			t.Error("another session changed the answers")
		}
	})
}

func TestWarmStartsSavePivotsAndColdForgetsThem(t *testing.T) {
	forEachBackend(t, func(t *testing.T, b backend) {
		if !b.robust {
			t.Skip("no warm start")
		}
		session := open(t, b.oracle, box(20, 4))
		defer closeSession(t, session)
		request := drift(3, 20, 4, 1)[0]
		request.Offsets = []float64{0.1, 0.2, 0.3, 0.4}
		var pivots [3]int
		for k := range pivots {
			var answer subproblem.Answer
			request.Cold = k == 2
			if err := session.Solve(t.Context(), &request, &answer); err != nil {
				t.Fatal(err)
			}
			pivots[k] = answer.Pivots
		}
		if pivots[0] == 0 || pivots[1] != 0 || pivots[2] != pivots[0] {
			t.Errorf("pivots of a first, a warm and a cold solve: %v", pivots)
		}
	})
}
