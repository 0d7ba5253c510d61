package problems

import (
	"math"

	"github.com/condg/condg/framework"
)

func quadratics() []Builtin {
	return []Builtin{
		{
			Name: "BK1", Size: 2, Convex: true, Source: binhKorn,
			Description: "‖x‖²; ‖x − 5‖² on [−5, 10]²",
			build: func(Options) Instance {
				return onCube(2, -5, 10, lipschitz(2), sphere(1, 0), sphere(1, 5))
			},
		},
		{
			Name: "IKK1", Size: 2, Convex: true, Source: ikedaEtAl,
			Description: "x₁²; (x₁ − 20)²; x₂² on [−50, 50]²",
			build: func(Options) Instance {
				return onCube(2, -50, 50, lipschitz(2), ellipse(1, 0, 0, 0), ellipse(1, 20, 0, 0), ellipse(0, 0, 1, 0))
			},
		},
		{
			Name: "JOS1", Size: 10, MinSize: 1, Convex: true, Source: jinEtAl,
			Description: "‖x‖²/n; ‖x − 2‖²/n on [−100, 100]ⁿ",
			build: func(o Options) Instance {
				weight := 1 / float64(o.Size)
				return onCube(o.Size, -100, 100, lipschitz(2*weight), sphere(weight, 0), sphere(weight, 2))
			},
		},
		{
			Name: "Lov1", Size: 2, Convex: true, Source: lovison,
			Description: "1.05x₁² + 0.98x₂²; 0.99(x₁ − 3)² + 1.03(x₂ − 2.5)² on [−10, 10]²",
			build: func(Options) Instance {
				return onCube(2, -10, 10, lipschitz(2.1), ellipse(1.05, 0, 0.98, 0), ellipse(0.99, 3, 1.03, 2.5))
			},
		},
		{
			Name: "MGH33", Size: 10, Convex: true, Source: moreEtAl,
			Description: "(i·Σ j·xⱼ − 1)², i = 1 … 10, on [−1, 1]¹⁰",
			build:       mgh33,
		},
		{
			Name: "MHHM2", Size: 2, Convex: true, Source: maoEtAl,
			Description: "squared distances to (0.8, 0.6), (0.85, 0.7) and (0.9, 0.6) on [0, 1]²",
			build: func(Options) Instance {
				return onCube(2, 0, 1, lipschitz(2), ellipse(1, 0.8, 1, 0.6), ellipse(1, 0.85, 1, 0.7), ellipse(1, 0.9, 1, 0.6))
			},
		},
		{
			Name: "SP1", Size: 2, Convex: true, Source: sefriouiEtAl,
			Description: "(x₁ − 1)² + (x₁ − x₂)²; (x₂ − 3)² + (x₁ − x₂)² on [−100, 100]²",
			build: func(Options) Instance {
				return onCube(2, -100, 100, lipschitz(3+math.Sqrt(5)),
					planar(func(x, y float64) (float64, float64, float64) {
						return square(x-1) + square(x-y), 2*(x-1) + 2*(x-y), 2 * (y - x)
					}),
					planar(func(x, y float64) (float64, float64, float64) {
						return square(y-3) + square(x-y), 2 * (x - y), 2*(y-3) + 2*(y-x)
					}))
			},
		},
		{
			Name: "Toi8", Size: 3, Convex: true, Source: toint,
			Description: "(2x₁ − 1)²; 2(2x₁ − x₂)²; 3(2x₂ − x₃)² on [−1, 1]³",
			build: func(Options) Instance {
				return onCube(3, -1, 1, lipschitz(30),
					squaredResidual(1, []float64{2, 0, 0}, 1),
					squaredResidual(2, []float64{2, -1, 0}, 0),
					squaredResidual(3, []float64{0, 2, -1}, 0))
			},
		},
		{
			Name: "VU2", Size: 2, Convex: true, Source: valenzuelaEtAl,
			Description: "x₁ + x₂ + 1; x₁² + 2x₂ − 1 on [−3, 3]²",
			build: func(Options) Instance {
				return onCube(2, -3, 3, lipschitz(2),
					planar(func(x, y float64) (float64, float64, float64) {
						return x + y + 1, 1, 1
					}),
					planar(func(x, y float64) (float64, float64, float64) {
						return x*x + 2*y - 1, 2 * x, 2
					}))
			},
		},
	}
}

func mgh33(o Options) Instance {
	objectives := make([]framework.Objective, o.Size)
	for i := range objectives {
		row := make([]float64, o.Size)
		for j := range row {
			row[j] = float64((i + 1) * (j + 1))
		}
		objectives[i] = squaredResidual(1, row, 1)
	}
	return onCube(o.Size, -1, 1, lipschitz(77000), objectives...)
}
