package framework_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/condg/condg/framework"
)

func ExampleCheckGradients() {
	problem := framework.Problem{
		Lower: []float64{0, 0}, Upper: []float64{2, 2},
		Objectives: []framework.Objective{{
			Func: func(x []float64) float64 { return x[0] * x[1] * x[1] },
			Grad: func(g, x []float64) { g[0], g[1] = x[1]*x[1], x[0]*x[1] }, // forgets a factor of 2
		}},
	}
	check, err := framework.CheckGradients(context.Background(), problem, []float64{1, 1.5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(check)
	// Output:
	// objective  variable  given  estimate
	// f1         x[2]      1.5    3
}

func TestCheckGradientsPassesRightOnesAndCatchesSmallErrors(t *testing.T) {
	for _, name := range published() {
		instance, solver := builtin(t, name, 0, false, 0)
		for k := range 20 {
			problem, x := instance.Problem, must(solver.Sample(t.Context(), 5, k))
			if k%4 == 0 {
				x[0] = problem.Lower[0]
			}
			if check := must(framework.CheckGradients(t.Context(), problem, x)); len(check) > 0 {
				t.Errorf("%s at %v:\n%v", name, x, check)
			}
			right := problem.Objectives[0]
			problem.Objectives = []framework.Objective{{Func: right.Func, Grad: func(grad, x []float64) {
				right.Grad(grad, x)
				grad[0] *= 1.001
			}}}
			if check := must(framework.CheckGradients(t.Context(), problem, x)); len(check) != 1 {
				t.Errorf("%s at %v: an error of 0.1%% gave %v", name, x, check)
			}
		}
	}
}

func TestCheckGradientsStaysInBoundsAndReportsNaN(t *testing.T) {
	root := scalar(0, 1, func(x float64) float64 { return x * math.Sqrt(x) }, func(x float64) float64 { return 1.5 * math.Sqrt(x) })
	if check := must(framework.CheckGradients(t.Context(), root, []float64{0})); len(check) > 0 {
		t.Error(check)
	}
	root.Objectives[0].Grad = func(grad, _ []float64) { grad[0] = math.NaN() }
	if check := must(framework.CheckGradients(t.Context(), root, []float64{0.5})); len(check) != 1 {
		t.Error(check)
	}
}
