package oracle

import "context"

// LP is a linear program, already scaled so that absolute tolerances of about
// 1e-10 suit it:
//
//	minimise ⟨Cost, x⟩  subject to  RowLower ≤ Ax ≤ RowUpper,  Lower ≤ x ≤ Upper.
//
// Column bounds are finite and may be equal. Each row has at least one entry and
// at least one finite side; an open side is ±Inf. Solvers must not modify an LP.
//
// Between the solves of one session only these change, in place: the Value and
// RowUpper entries of the first Changing rows, whose RowLower is −Inf, and Upper
// of the last column.
type LP struct {
	// Cost, Lower and Upper have an entry for each column.
	Cost, Lower, Upper []float64
	// RowLower and RowUpper have an entry for each row.
	RowLower, RowUpper []float64
	// Start and Index place the entries of A by rows: those of row r are at
	// Start[r] up to Start[r+1], and Index holds their columns. See [LP.Row].
	Start, Index []int32
	// Value holds the entries, some of which may be zero.
	Value []float64
	// Changing counts the leading rows that change between solves.
	Changing int
}

// Dims returns the size of A.
func (lp *LP) Dims() (rows, columns int) { return len(lp.RowLower), len(lp.Cost) }

// Row returns the entries of row r, by rising column.
func (lp *LP) Row(r int) (columns []int32, values []float64) {
	from, to := lp.Start[r], lp.Start[r+1]
	return lp.Index[from:to], lp.Value[from:to]
}

// LPSolution receives an optimal solution. Its lists arrive at full length.
type LPSolution struct {
	// X holds a value for each column.
	X []float64
	// Duals holds, for each row, the rate at which the minimum changes with the
	// row's binding side: at most 0 for an upper side, at least 0 for a lower.
	// A solver that has no duals sets it to nil.
	Duals []float64
	// Pivots counts simplex iterations, if the solver knows them.
	Pivots int
}

// LPSolver solves the LP of one session again and again.
type LPSolver interface {
	// Solve takes up the changed entries of the LP that the solver was loaded with,
	// and solves it; cold asks it to forget its basis first. It returns
	// ErrInfeasible if no point satisfies the rows.
	Solve(ctx context.Context, lp *LP, cold bool, solution *LPSolution) error
	// Close frees what the solver holds. No call follows it.
	Close() error
}

// FromLP makes an oracle of an LP solver. It calls load once for each session,
// with an LP whose changing entries still hold placeholders. Load may refuse an
// LP that is too large.
func FromLP(load func(lp *LP) (LPSolver, error)) Oracle { return lpOracle{load} }

// FromLPFunc makes an oracle of a function that solves each LP from scratch. The
// function follows LPSolver.Solve, and sessions may call it concurrently.
func FromLPFunc(solve func(ctx context.Context, lp *LP, solution *LPSolution) error) Oracle {
	return FromLP(func(*LP) (LPSolver, error) { return lpFunc(solve), nil })
}

type lpFunc func(context.Context, *LP, *LPSolution) error

func (f lpFunc) Solve(ctx context.Context, lp *LP, _ bool, solution *LPSolution) error {
	return f(ctx, lp, solution)
}

func (lpFunc) Close() error { return nil }
