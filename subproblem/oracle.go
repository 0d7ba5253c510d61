package subproblem

import (
	"context"
	"errors"
	"slices"
)

// ErrInfeasible is an oracle's report that the set is empty.
var ErrInfeasible = errors.New("the feasible set is empty")

// Oracle solves subproblems.
type Oracle interface {
	// Open starts a session on a valid model. Each run has its own session.
	Open(ctx context.Context, model *Model) (Session, error)
}

// Session answers the requests of one run, one at a time, and may keep a basis
// between them. Its answers must not depend on any other session.
type Session interface {
	// Solve overwrites answer, reusing its slices where it can. It keeps
	// neither argument. The session stays usable after an error.
	Solve(ctx context.Context, request *Request, answer *Answer) error
	// Close frees what the session holds. No call follows it.
	Close() error
}

// Request is the part of the subproblem that changes. All its numbers are finite.
type Request struct {
	// Gradients holds a_i at [i*n : (i+1)*n], for every objective of the model.
	Gradients []float64
	// Offsets holds c_i, for every objective of the model.
	Offsets []float64
	// Subset lists, rising, the objectives that enter the maximum. Empty means all.
	Subset []int
	// Cold asks the session to forget its basis first.
	Cold bool
}

// Includes reports whether objective i enters the maximum.
func (r *Request) Includes(i int) bool {
	return len(r.Subset) == 0 || slices.Contains(r.Subset, i)
}

// Answer is a minimiser with the multipliers that prove it. The solver trusts
// none of it: it recomputes the value from Point and a lower bound from the
// multipliers. An oracle that has no multipliers leaves all three lists empty.
//
// The signs are those of the Lagrangian
//
//	Σ λ_i (⟨a_i, u⟩ + c_i) + Σ μ_p piece_p(u) + Σ y_r (row_r(u) − side_r).
type Answer struct {
	// Point is the minimiser s.
	Point []float64
	// Value is the minimum.
	Value float64
	// Lambda holds λ_i ≥ 0 for every objective: 0 outside the subset, and 1 in sum.
	Lambda []float64
	// ConstraintDuals holds y_r: positive where the upper side binds, negative
	// where the lower does.
	ConstraintDuals []float64
	// PieceDuals holds μ_p ≥ 0 for every piece, by objective, term and piece.
	// Those of one term of g_i sum to λ_i.
	PieceDuals []float64
	// Pivots counts the simplex iterations of this solve, if the oracle knows.
	Pivots int
}

// Reset sizes every list for the model and zeroes the answer, reusing memory.
func (a *Answer) Reset(model *Model) {
	*a = Answer{
		Point:           zeros(a.Point, len(model.Lower)),
		Lambda:          zeros(a.Lambda, len(model.G)),
		ConstraintDuals: zeros(a.ConstraintDuals, len(model.Constraints)),
		PieceDuals:      zeros(a.PieceDuals, model.Pieces()),
	}
}

func zeros(reuse []float64, n int) []float64 {
	if cap(reuse) < n {
		return make([]float64, n)
	}
	clear(reuse[:n])
	return reuse[:n]
}
