package framework_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/condg/condg/framework"
)

// With f1 = (x − 1)² and f2 = |x|, objective 1 becomes 2(x − 1)² + 2|x|, which is least at 0.5.
func TestScaledBlendsValuesGradientsAndG(t *testing.T) {
	abs := framework.Polyhedral{{{Index: []int{0}, Value: []float64{1}}, {Index: []int{0}, Value: []float64{-1}}}}
	solver, err := framework.NewSolver(t.Context(), framework.Problem{Lower: []float64{-2}, Upper: []float64{2}, Objectives: []framework.Objective{
		{Func: func(x []float64) float64 { return (x[0] - 1) * (x[0] - 1) }, Grad: func(grad, x []float64) { grad[0] = 2 * (x[0] - 1) }},
		{G: abs},
	}})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := solver.Scaled([]float64{1}, 0); err == nil {
		t.Error("one factor served two objectives")
	}
	scaled, err := solver.Scaled([]float64{2, 4}, 0.5)
	if err != nil {
		t.Fatal(err)
	}
	result, err := scaled.Solve(t.Context(), []float64{2}, framework.Settings{Weights: []float64{1, 0}, Tolerance: 1e-9})
	if err != nil || !floats.EqualApprox(result.F, []float64{1.5, 2.25}, 1e-6) {
		t.Errorf("%+v, %v", result, err)
	}
}
