// A condg plugin on gonum's LP solver.
package main

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
	simplex "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/condg/condg/oracle"
)

var info = oracle.Info{Name: "simplex", Version: "1.0", Duals: true, MaxVariables: 50, MaxEntries: 1000}

func main() { oracle.Serve(info, oracle.FromLPFunc(solve)) }

// solve gives gonum the LP's dual, which has gonum's form: minimise ⟨cost, y⟩ with ay = b, y ≥ 0.
func solve(_ context.Context, lp *oracle.LP, solution *oracle.LPSolution) error {
	rows, n := lp.Dims()
	a, cost := mat.NewDense(n, 2*(n+rows), nil), make([]float64, 2*(n+rows)) // a y for each side
	b, basis, random := make([]float64, n), make([]int, n), rand.New(rand.NewPCG(1, 1))
	for j := range n {
		a.Set(j, 2*j, 1)
		a.Set(j, 2*j+1, -1)
		cost[2*j], cost[2*j+1] = -lp.Lower[j], lp.Upper[j]
		b[j], basis[j] = lp.Cost[j]+1e-10*(1+random.Float64()), 2*j // the nudge prevents cycling
	}
	for r := range rows {
		columns, values := lp.Row(r)
		for k, j := range columns {
			a.Set(int(j), 2*(n+r), values[k])
			a.Set(int(j), 2*(n+r)+1, -values[k])
		}
		cost[2*(n+r)], cost[2*(n+r)+1] = math.Min(-lp.RowLower[r], 1e30), math.Min(lp.RowUpper[r], 1e30)
	}
	_, y, err := simplex.Simplex(cost, a, b, 1e-10, basis)
	if errors.Is(err, simplex.ErrUnbounded) {
		return oracle.ErrInfeasible
	} else if err != nil {
		return err
	}
	binding, sides := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for k, found := 0, 0; k < len(y); k++ {
		if y[k] != 0 { // the n sides with a multiplier meet at the solution
			binding.SetRow(found, mat.Col(nil, k, a))
			sides.SetVec(found, -cost[k])
			found++
		}
	}
	for r := range rows {
		solution.Duals[r] = y[2*(n+r)] - y[2*(n+r)+1]
	}
	return mat.NewVecDense(n, solution.X).SolveVec(binding, sides)
}
