package main

import "math/rand/v2"

const cases, features = 60, 12

// regression has a response that depends on three features, with noise and a few outliers.
type regression struct {
	a [][]float64
	b []float64
}

func newRegression() regression {
	random := rand.New(rand.NewPCG(2, 2))
	truth := [features]float64{0: 1.5, 3: -1, 7: 0.5}
	var r regression
	for i := range cases {
		row, response := make([]float64, features), 0.2*random.NormFloat64()
		if i%15 == 0 {
			response *= 20
		}
		for j := range row {
			row[j] = random.NormFloat64()
			response += truth[j] * row[j]
		}
		r.a, r.b = append(r.a, row), append(r.b, response)
	}
	return r
}
