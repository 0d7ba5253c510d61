package framework_test

import (
	"slices"
	"sync"
	"testing"

	"github.com/condg/condg/framework"
)

// The runs share a solver, with its g and its start points, and copies of one memory.
func TestConcurrentRunsEqualThoseMadeInTurn(t *testing.T) {
	instance, _ := builtin(t, "JOS1", 20, true, 1)
	problem := onSimplex(instance.Problem)
	const runs = 8
	solveAll := func(start func(func())) (ends [runs][]float64) {
		solver := must(framework.NewSolver(t.Context(), problem))
		var learnt framework.Memory
		center := slices.Repeat([]float64{0.05}, 20)
		must(solver.Solve(t.Context(), center, framework.Settings{Weights: []float64{1, 1}, Memory: &learnt}))
		var group sync.WaitGroup
		for k := range runs {
			group.Add(1)
			start(func() {
				defer group.Done()
				memory := learnt
				settings := framework.Settings{Weights: []float64{1, float64(k)}, Memory: &memory}
				ends[k] = must(solver.Solve(t.Context(), must(solver.Sample(t.Context(), 1, k)), settings)).X
			})
		}
		group.Wait()
		return ends
	}
	want, got := solveAll(func(run func()) { run() }), solveAll(func(run func()) { go run() })
	for k := range runs {
		if !slices.Equal(got[k], want[k]) {
			t.Errorf("run %d ended at %v, but alone at %v", k, got[k], want[k])
		}
	}
}
