package gonumlp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/condg/condg/oracle"
)

// dual is the dual of an LP in gonum's standard form, with a variable v ≥ 0 for
// every finite side of a column or row:
//
//	minimise ⟨cost, v⟩  subject to  matrix·v = the LP's Cost.
//
// The sides of the columns give it a feasible first basis, which spares
// lp.Simplex its fragile first phase.
type dual struct {
	primal *oracle.LP
	matrix *mat.Dense
	cost   []float64
	sides  []side // of the variables after the two for each column
}

// side is the lower (sign 1) or upper (sign −1) side of a row.
type side struct {
	row         int
	sign, bound float64
}

// attempt is one setting of lp.Simplex.
type attempt struct {
	perturbation float64 // of the LP's Cost
	tolerance    float64 // on the LP's rows
}

func newDual(primal *oracle.LP) *dual {
	rows, n := primal.Dims()
	d := &dual{primal: primal}
	for r := range rows {
		for _, s := range []side{{r, 1, primal.RowLower[r]}, {r, -1, primal.RowUpper[r]}} {
			if !math.IsInf(s.bound, 0) {
				d.sides = append(d.sides, s)
			}
		}
	}
	d.cost = make([]float64, 2*n+len(d.sides))
	d.matrix = mat.NewDense(n, len(d.cost), nil)
	for j := range n {
		d.matrix.Set(j, j, 1)
		d.matrix.Set(j, n+j, -1)
		d.cost[j], d.cost[n+j] = -primal.Lower[j], primal.Upper[j]
	}
	for k, s := range d.sides {
		columns, values := primal.Row(s.row)
		for e, j := range columns {
			d.matrix.Set(int(j), 2*n+k, s.sign*values[e])
		}
		d.cost[2*n+k] = -s.sign * s.bound
	}
	return d
}

// solve returns the LP's solution and row duals. The perturbation keeps every
// basic variable off zero, which prevents cycling and also reveals the basis.
func (d *dual) solve(ctx context.Context, a attempt) (x, duals []float64, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("lp.Simplex stopped: %v", cause)
		}
	}()
	random := rand.New(rand.NewPCG(1, math.Float64bits(a.perturbation)))
	n := len(d.primal.Cost)
	target, basis := make([]float64, n), make([]int, n)
	for j, c := range d.primal.Cost {
		target[j], basis[j] = c+a.perturbation*(1+random.Float64()), j
		if target[j] < 0 {
			basis[j] += n
		}
	}
	_, v, err := lp.Simplex(d.cost, newBudgeted(ctx, d.matrix), target, a.tolerance, basis)
	if errors.Is(err, lp.ErrUnbounded) {
		return nil, nil, oracle.ErrInfeasible
	}
	if err != nil {
		return nil, nil, err
	}
	var final []int
	for k, value := range v {
		if value != 0 {
			final = append(final, k)
		}
	}
	if len(final) != n {
		return nil, nil, errors.New("lp.Simplex ended on a degenerate basis")
	}
	return d.vertex(final)
}

// vertex solves for both sides of a basis, without the perturbation.
func (d *dual) vertex(basis []int) (x, duals []float64, err error) {
	rows, n := d.primal.Dims()
	square, sides := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for k, variable := range basis {
		square.SetRow(k, mat.Col(nil, variable, d.matrix))
		sides.SetVec(k, -d.cost[variable])
	}
	var lu mat.LU
	lu.Factorize(square)
	x, duals = make([]float64, n), make([]float64, rows)
	v := mat.NewVecDense(n, nil)
	err = errors.Join(
		lu.SolveVecTo(mat.NewVecDense(n, x), false, sides),
		lu.SolveVecTo(v, true, mat.NewVecDense(n, d.primal.Cost)))
	for k, variable := range basis {
		if variable >= 2*n {
			s := d.sides[variable-2*n]
			duals[s.row] += s.sign * max(0, v.AtVec(k))
		}
	}
	return x, duals, err
}
