package framework_test

import (
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/stepsize"
)

// state is a copy of one iterate.
type state struct {
	x, f        []float64
	theta, step float64
}

func history(t *testing.T, solver *framework.Solver, start int, settings framework.Settings) ([]state, *framework.Result) {
	t.Helper()
	var states []state
	settings.Recorder = watch(func(it *framework.Iterate) error {
		states = append(states, state{slices.Clone(it.X), slices.Clone(it.F()), it.Theta, it.Step})
		return solver.Feasible(it.X)
	})
	result, err := solver.Solve(t.Context(), must(solver.Sample(t.Context(), 7, start)), settings)
	if err != nil || result.Status.Failed() {
		t.Fatalf("start %d: %v, %+v", start, err, result)
	}
	return states, result
}

func eachPublishedCase(t *testing.T, test func(t *testing.T, holder stepsize.Holder, solver *framework.Solver)) {
	t.Helper()
	for _, name := range published() {
		for _, robust := range []bool{false, true} {
			t.Run(fmt.Sprintf("%s/robust=%t", name, robust), func(t *testing.T) {
				instance, solver := builtin(t, name, 0, robust, 3)
				test(t, instance.Holder, solver)
			})
		}
	}
}

func TestEveryStepKeepsItsRulesGuarantee(t *testing.T) {
	eachPublishedCase(t, func(t *testing.T, holder stepsize.Holder, solver *framework.Solver) {
		shares := map[framework.StepRule]float64{
			holder: holder.Exponent / (1 + holder.Exponent), stepsize.Adaptive{}: 0.25,
			stepsize.Armijo{}: 1e-4, stepsize.Armijo{Sigma: 0.4, Beta: 0.3}: 0.4,
		}
		for rule, share := range shares {
			for _, variant := range variants() {
				for start := range 5 {
					states, _ := history(t, solver, start, framework.Settings{Step: rule, Variant: variant, MaxIterations: 150})
					for k, after := range states[1:] {
						for i, before := range states[k].f {
							if promised := share * after.step * states[k].theta; after.f[i]-before > promised+1e-13*(1+math.Abs(before)) {
								t.Fatalf("%s %T, step %d: f%d changed by %g, promised %g", variant, rule, k, i+1, after.f[i]-before, promised)
							}
						}
					}
				}
			}
		}
	})
}

func TestHolderKeepsTheRateBound(t *testing.T) {
	eachPublishedCase(t, func(t *testing.T, holder stepsize.Holder, solver *framework.Solver) {
		nu, diameter := holder.Exponent, floats.Distance(solver.Model().Lower, solver.Model().Upper, 2)
		for start := range 5 {
			states, result := history(t, solver, start, framework.Settings{Step: holder, Variant: framework.Vanilla, MaxIterations: 300})
			if result.Evaluations != 0 {
				t.Fatalf("holder needed %d evaluations", result.Evaluations)
			}
			// The least value seen is above the infimum, so this Δ is smaller than the theorem's and the test stricter.
			delta, best := floats.Max(states[0].f)-floats.Min(result.F), math.Inf(1)
			for k, s := range states[:len(states)-1] {
				c := (1 + nu) * delta / (nu * float64(k+1))
				bound := max(c, math.Pow(c*math.Pow(holder.Constant, 1/nu)*math.Pow(diameter, (1+nu)/nu), nu/(1+nu)))
				if best = min(best, -s.theta); best > bound*(1+1e-9) {
					t.Fatalf("start %d, iteration %d: |θ| = %g is above the bound %g", start, k, best, bound)
				}
			}
		}
	})
}

func TestDiminishingStepsAreTwoOverKPlusTwo(t *testing.T) {
	_, solver := builtin(t, "SP1", 0, false, 0)
	states, result := history(t, solver, 0, framework.Settings{Step: stepsize.Diminishing{}, Variant: framework.Vanilla, MaxIterations: 20})
	if len(states) != 21 || result.Status != framework.MaxIterations || result.Evaluations != 0 || result.OracleCalls != 21 {
		t.Fatalf("%d iterates, %+v", len(states), result)
	}
	for k, s := range states[1:] {
		if s.step != 2/float64(k+2) {
			t.Errorf("step %d is %g", k, s.step)
		}
	}
}

// The published median must lie between our 30th and 70th percentile. With 100
// starts behind it, that is four standard errors either way.
func TestAdaptiveBoxMediansMatchThePublishedOnes(t *testing.T) {
	medians := map[string]int{
		"BK1": 2, "IKK1": 5, "IM1": 2, "JOS1": 46, "Lov1": 4, "MAN1": 8, "MAN2": 6,
		"MAN3": 3, "MGH33": 2, "MHHM2": 2, "SP1": 13, "Toi8": 7, "VU1": 155, "VU2": 3,
	}
	for name, median := range medians {
		_, solver := builtin(t, name, map[string]int{"JOS1": 5}[name], false, 0)
		counts := make([]int, 500)
		for start := range counts {
			x0 := must(solver.Sample(t.Context(), 1, start))
			counts[start] = must(solver.Solve(t.Context(), x0, framework.Settings{Variant: framework.Vanilla})).Iterations
		}
		// IKK1's subproblem nearly always has many minimisers, and the count depends on which is taken.
		ties := map[string]int{"IKK1": 2}[name]
		if slices.Sort(counts); median < counts[150]-ties || median > counts[350]+ties {
			t.Errorf("%s: published %d, ours %d (%d to %d)", name, median, counts[250], counts[150], counts[350])
		}
	}
}

func TestWarmIterationsAllocateNothing(t *testing.T) {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("under the race detector, sync.Pool drops items at random")
	}
	for _, robust := range []bool{false, true} {
		instance, solver := builtin(t, "JOS1", 0, robust, 1)
		x0 := must(solver.Sample(t.Context(), 1, 0))
		for _, rule := range []framework.StepRule{instance.Holder, stepsize.Adaptive{}, stepsize.Armijo{}, stepsize.Diminishing{}} {
			allocations := func(iterations int) float64 {
				settings := framework.Settings{Step: rule, Variant: framework.Vanilla, Tolerance: 1e-12, MaxIterations: iterations}
				settings.Recorder = watch(func(*framework.Iterate) error { return nil })
				return testing.AllocsPerRun(3, func() {
					if result := must(solver.Solve(t.Context(), x0, settings)); result.Iterations != iterations {
						t.Fatalf("%T ended early: %+v", rule, result)
					}
				})
			}
			if short, long := allocations(3), allocations(30); long != short {
				t.Errorf("%T, robust=%t: %g allocations for 3 iterations, %g for 30", rule, robust, short, long)
			}
		}
	}
}

func variants() []framework.Variant {
	return []framework.Variant{framework.Vanilla, framework.Corrective}
}

func BenchmarkPublishedTable(b *testing.B) {
	for _, name := range published() {
		for _, robust := range []bool{false, true} {
			instance, solver := builtin(b, name, map[string]int{"JOS1": 5}[name], robust, 1)
			b.Run(fmt.Sprintf("%s/robust=%t", name, robust), func(b *testing.B) {
				calls, pivots := 0, 0
				for b.Loop() {
					for start := range 200 {
						rule := []framework.StepRule{instance.Holder, stepsize.Adaptive{}}[start%2]
						x0 := must(solver.Sample(b.Context(), 1, start/2))
						result := must(solver.Solve(b.Context(), x0, framework.Settings{Step: rule, Variant: framework.Vanilla}))
						if calls, pivots = calls+result.OracleCalls, pivots+result.Pivots; result.Status.Failed() {
							b.Fatal(result.Message)
						}
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(calls), "ns/call")
				b.ReportMetric(float64(pivots)/float64(calls), "pivots/call")
			})
		}
	}
}
