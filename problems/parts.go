package problems

import (
	"slices"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/stepsize"
)

// onCube states a problem on [lower, upper]ⁿ.
func onCube(n int, lower, upper float64, holder stepsize.Holder, objectives ...framework.Objective) Instance {
	return Instance{Holder: holder, Problem: framework.Problem{Objectives: objectives, Lower: filled(n, lower), Upper: filled(n, upper)}}
}

func lipschitz(constant float64) stepsize.Holder {
	return stepsize.Holder{Exponent: 1, Constant: constant}
}

func noConstants() stepsize.Holder { return stepsize.Holder{} }

func filled(n int, value float64) []float64 { return slices.Repeat([]float64{value}, n) }

func square(v float64) float64 { return v * v }

// planar is an objective of two variables, from its value and both derivatives.
func planar(f func(x, y float64) (value, dx, dy float64)) framework.Objective {
	return framework.Objective{
		Func: func(x []float64) float64 {
			value, _, _ := f(x[0], x[1])
			return value
		},
		Grad: func(grad, x []float64) { _, grad[0], grad[1] = f(x[0], x[1]) },
	}
}

// ellipse is a·(x − x0)² + b·(y − y0)².
func ellipse(a, x0, b, y0 float64) framework.Objective {
	return planar(func(x, y float64) (float64, float64, float64) {
		return a*square(x-x0) + b*square(y-y0), 2 * a * (x - x0), 2 * b * (y - y0)
	})
}

// sphere is weight·‖x − centre‖², with the same centre in every coordinate.
func sphere(weight, centre float64) framework.Objective {
	return framework.Objective{
		Func: func(x []float64) float64 {
			sum := 0.0
			for _, v := range x {
				sum += square(v - centre)
			}
			return weight * sum
		},
		Grad: func(grad, x []float64) {
			for j, v := range x {
				grad[j] = 2 * weight * (v - centre)
			}
		},
	}
}

// squaredResidual is weight·(⟨a, x⟩ − b)².
func squaredResidual(weight float64, a []float64, b float64) framework.Objective {
	residual := func(x []float64) float64 {
		sum := -b
		for j, v := range a {
			sum += v * x[j]
		}
		return sum
	}
	return framework.Objective{
		Func: func(x []float64) float64 { return weight * square(residual(x)) },
		Grad: func(grad, x []float64) {
			slope := 2 * weight * residual(x)
			for j, v := range a {
				grad[j] = slope * v
			}
		},
	}
}
