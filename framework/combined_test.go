package framework_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/stepsize"
)

// With f1 = (x − 1)² and f2 = |x|, objective 1 becomes 2(x − 1)² + 2|x|, which is least at 0.5.
func TestCombinedMixesValuesGradientsAndG(t *testing.T) {
	abs := framework.Polyhedral{{{Index: []int{0}, Value: []float64{1}}, {Index: []int{0}, Value: []float64{-1}}}}
	solver, err := framework.NewSolver(t.Context(), framework.Problem{Lower: []float64{-2}, Upper: []float64{2}, Objectives: []framework.Objective{
		{Func: func(x []float64) float64 { return (x[0] - 1) * (x[0] - 1) }, Grad: func(grad, x []float64) { grad[0] = 2 * (x[0] - 1) }},
		{G: abs},
	}})
	if err != nil {
		t.Fatal(err)
	}
	for _, bad := range [][][]float64{nil, {{1, 0}}, {{1}, {1}}, {{1, 0}, {0, 0}}, {{1, -1}, {0, 1}}} {
		if _, err := solver.Combined(bad); err == nil {
			t.Errorf("the weights %v were accepted", bad)
		}
	}
	combined, err := solver.Combined([][]float64{{2, 2}, {1, 4}})
	if err != nil {
		t.Fatal(err)
	}
	result, err := combined.Solve(t.Context(), []float64{2}, framework.Settings{Weights: []float64{1, 0}, Tolerance: 1e-9})
	if err != nil || !floats.EqualApprox(result.F, []float64{1.5, 2.25}, 1e-6) {
		t.Errorf("%+v, %v", result, err)
	}
}

// With the exact constant of a multiple of x², one Hölder step lands on its minimum.
func TestHolderConstantFollowsTheWeights(t *testing.T) {
	solver := must(framework.NewSolver(t.Context(), distanceTo([]float64{0})))
	tripled := must(solver.Combined([][]float64{{3}}))
	holder := stepsize.Holder{Exponent: 1, Constant: 2}
	for k, s := range []*framework.Solver{solver, tripled, must(tripled.Combined([][]float64{{0.1}}))} {
		for _, weights := range [][]float64{nil, {5}} {
			for _, rule := range []framework.StepRule{holder, &holder} {
				settings := framework.Settings{Step: rule, Weights: weights, Variant: framework.Vanilla, MaxIterations: 1}
				if x := must(s.Solve(t.Context(), []float64{0.5}, settings)).X; !floats.EqualApprox(x, []float64{0}, 1e-12) {
					t.Errorf("solver %d, weights %v, %T: the step led to %v", k, weights, rule, x)
				}
			}
		}
	}
}
