package problems

import "math"

func nonconvex() []Builtin {
	return []Builtin{
		{
			Name: "IM1", Size: 2, Source: ishibuchiMurata,
			Description: "2√x₁; x₁(1 − x₂) + 5 on [1, 4] × [1, 2]",
			build: func(Options) Instance {
				instance := onCube(2, 1, 4, lipschitz(1),
					planar(func(x, _ float64) (float64, float64, float64) {
						root := math.Sqrt(x)
						return 2 * root, 1 / root, 0
					}),
					planar(func(x, y float64) (float64, float64, float64) {
						return x*(1-y) + 5, 1 - y, -x
					}))
				instance.Problem.Upper[1] = 2
				return instance
			},
		},
		{
			Name: "VU1", Size: 2, Source: valenzuelaEtAl,
			Description: "1/(‖x‖² + 1); x₁² + 3x₂² + 1 on [−3, 3]²",
			build: func(Options) Instance {
				return onCube(2, -3, 3, lipschitz(6),
					planar(func(x, y float64) (float64, float64, float64) {
						v := 1 / (x*x + y*y + 1)
						return v, -2 * x * v * v, -2 * y * v * v
					}),
					planar(func(x, y float64) (float64, float64, float64) {
						return x*x + 3*y*y + 1, 2 * x, 6 * y
					}))
			},
		},
	}
}
