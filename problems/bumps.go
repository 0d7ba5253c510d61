package problems

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/condg/condg/framework"
)

// gaussians lists the problems made of Gaussian bumps and wells. The Hessian of a
// bump has a norm of at most 2·sharpness·|height|, and the constants add these up.
func gaussians() []Builtin {
	return []Builtin{
		{
			Name: "Far1", Size: 2, Source: farina + inHuband,
			Description: "two sums of five Gaussian bumps on [−1, 1]²",
			build: func(Options) Instance {
				return onCube(2, -1, 1, lipschitz(240),
					bumpy(0, []bump{{-2, 15, 0.1, 0}, {-1, 20, 0.6, 0.6}, {1, 20, -0.6, 0.6}, {1, 20, 0.6, -0.6}, {1, 20, -0.6, -0.6}}...),
					bumpy(0, []bump{{2, 20, 0, 0}, {1, 20, 0.4, 0.6}, {-1, 20, -0.5, 0.7}, {-1, 20, 0.5, -0.7}, {1, 20, -0.4, -0.8}}...))
			},
		},
		{
			Name: "FF1", Size: 2, Source: fonsecaFleming,
			Description: "1 − exp(−‖x − (1, −1)‖²); 1 − exp(−‖x − (−1, 1)‖²) on [−1, 1]²",
			build: func(Options) Instance {
				return onCube(2, -1, 1, lipschitz(2), plus(1, bumpy(0, bump{-1, 1, 1, -1})), plus(1, bumpy(0, bump{-1, 1, -1, 1})))
			},
		},
		{
			Name: "Lov4", Size: 2, Source: lovison,
			Description: "‖x‖² + 4exp(−‖x + (2, 0)‖²) + 4exp(−‖x − (2, 0)‖²); ‖x − (6, −0.5)‖² on [−20, 20]²",
			build: func(Options) Instance {
				return onCube(2, -20, 20, lipschitz(18), bumpy(1, bump{4, 1, -2, 0}, bump{4, 1, 2, 0}), ellipse(1, 6, 1, -0.5))
			},
		},
		{
			Name: "MOP2", Size: 2, MinSize: 1, Source: vanVeldhuizen,
			Description: "1 − exp(−‖x − 1/√n‖²); 1 − exp(−‖x + 1/√n‖²) on [−4, 4]ⁿ",
			build: func(o Options) Instance {
				centre := 1 / math.Sqrt(float64(o.Size))
				return onCube(o.Size, -4, 4, lipschitz(2), well(centre), well(-centre))
			},
		},
	}
}

// well is 1 − exp(−‖x − centre‖²), with the same centre in every coordinate.
func well(centre float64) framework.Objective {
	distance := sphere(1, centre)
	return framework.Objective{
		Func: func(x []float64) float64 { return -math.Expm1(-distance.Func(x)) },
		Grad: func(grad, x []float64) {
			distance.Grad(grad, x)
			floats.Scale(math.Exp(-distance.Func(x)), grad)
		},
	}
}

// bump is the term height·exp(−sharpness·‖(x, y) − (x0, y0)‖²).
type bump struct{ height, sharpness, x0, y0 float64 }

// bumpy is bowl·(x² + y²) plus the bumps.
func bumpy(bowl float64, bumps ...bump) framework.Objective {
	return planar(func(x, y float64) (value, dx, dy float64) {
		value, dx, dy = bowl*(x*x+y*y), 2*bowl*x, 2*bowl*y
		for _, b := range bumps {
			e := b.height * math.Exp(-b.sharpness*(square(x-b.x0)+square(y-b.y0)))
			value += e
			dx -= 2 * b.sharpness * (x - b.x0) * e
			dy -= 2 * b.sharpness * (y - b.y0) * e
		}
		return value, dx, dy
	})
}
