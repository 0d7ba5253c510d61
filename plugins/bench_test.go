package plugins_test

import (
	"fmt"
	"testing"

	"github.com/condg/condg/plugins/gonumlp"
	"github.com/condg/condg/subproblem"
)

func BenchmarkWarmSolve(b *testing.B) {
	for _, n := range []int{2, 10, 10000} {
		requests := drift(1, n, 2, 64)
		for _, backend := range backends {
			if !backend.robust && n > gonumlp.Info().MaxVariables {
				continue
			}
			b.Run(fmt.Sprintf("n=%d/%s", n, backend.name), func(b *testing.B) {
				session := open(b, backend.oracle, box(n, 2))
				defer closeSession(b, session)
				var answer subproblem.Answer
				pivots := 0
				b.ReportAllocs()
				for k := 0; b.Loop(); k++ {
					if err := session.Solve(b.Context(), &requests[k%len(requests)], &answer); err != nil {
						b.Fatal(err)
					}
					pivots += answer.Pivots
				}
				b.ReportMetric(float64(pivots)/float64(b.N), "pivots/op")
			})
		}
	}
}
