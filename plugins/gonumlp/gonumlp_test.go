package gonumlp

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/condg/condg/subproblem"
)

func TestSizeLimit(t *testing.T) {
	for n, fits := range map[int]bool{maxVariables: true, maxVariables + 1: false} {
		model := &subproblem.Model{Lower: make([]float64, n), Upper: make([]float64, n), G: make([]subproblem.Polyhedral, 1)}
		_, err := New().Open(t.Context(), model)
		if (err == nil) != fits || (err != nil && !strings.Contains(err.Error(), "at most")) {
			t.Errorf("%d variables: %v", n, err)
		}
	}
}

func TestBudgetStopsAnEndlessReader(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a million reads did not exhaust the budget")
		}
	}()
	matrix := newBudgeted(t.Context(), mat.NewDense(2, 4, nil))
	for range 1000000 {
		matrix.At(0, 0)
	}
}
