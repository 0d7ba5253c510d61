package oracle_test

import (
	"context"
	"math"
	"testing"

	"github.com/condg/condg/oracle"
)

// scanLP solves an LP of one variable and τ on a grid, and has no duals.
func scanLP(_ context.Context, lp *oracle.LP, solution *oracle.LPSolution) error {
	const steps = 1024
	rows, _ := lp.Dims()
	solution.X[1], solution.Duals = math.Inf(1), nil
	for k := range steps + 1 {
		z, tau := lp.Lower[0]+(lp.Upper[0]-lp.Lower[0])*float64(k)/steps, lp.Lower[1]
		for r := range rows {
			_, values := lp.Row(r)
			tau = max(tau, (lp.RowUpper[r]-values[0]*z)/values[1])
		}
		if tau < solution.X[1] {
			solution.X[0], solution.X[1] = z, tau
		}
	}
	return nil
}

func TestLPFuncWithoutDuals(t *testing.T) {
	model := &oracle.Model{Lower: []float64{2}, Upper: []float64{6}, G: make([]oracle.Polyhedral, 2)}
	session, err := oracle.FromLPFunc(scanLP).Open(t.Context(), model)
	if err != nil {
		t.Fatal(err)
	}
	request := &oracle.Request{Gradients: []float64{1, -3}, Offsets: []float64{0, 12}}
	var answer oracle.Answer
	if err := session.Solve(t.Context(), request, &answer); err != nil {
		t.Fatal(err)
	}
	if answer.Point[0] != 3 || answer.Value != 3 || len(answer.Lambda) != 0 {
		t.Errorf("max(u, 12 − 3u) is least at 3, but got %+v", answer)
	}
	if err := session.Close(); err != nil {
		t.Fatal(err)
	}
	if session.Solve(t.Context(), request, &answer) == nil {
		t.Error("a closed session answered")
	}
}
