// Package subproblem states the linear subproblem that an oracle solves:
//
//	minimise over u in the set   max_i [ g_i(u) + ⟨a_i, u⟩ + c_i ]
//
// It is the vocabulary shared by the solver and the plugins. Packages framework
// and oracle both repeat its names, so few programs import it directly.
package subproblem

// Model is the part of the subproblem that never changes. Oracles must not
// modify it, and may keep it for as long as a session is open.
type Model struct {
	// Lower and Upper bound each variable. They are finite, and may be equal.
	Lower, Upper []float64
	// Constraints cut the set out of that box.
	Constraints []Constraint
	// G has one entry for each objective; an empty one is g_i = 0.
	G []Polyhedral
}

// Constraint is Lower ≤ Σ Value[k]·u[Index[k]] ≤ Upper.
type Constraint struct {
	// Name appears in messages and may be empty.
	Name string
	// Index lists variables, counted from 0. In a Model it rises strictly.
	Index []int
	// Value holds the coefficient of each.
	Value []float64
	// Lower and Upper are the sides: ±Inf where open, and equal for an equation.
	Lower, Upper float64
}

// Affine is Σ Value[k]·u[Index[k]] + Constant.
type Affine struct {
	// Index lists variables, counted from 0. In a Model it rises strictly.
	Index []int
	// Value holds the coefficient of each.
	Value []float64
	// Constant is the value at u = 0.
	Constant float64
}

// Term is the largest of one or more affine pieces: |a| is {a, −a}, and the
// positive part of a is {0, a}.
type Term []Affine

// Polyhedral is a convex function in LP form: the sum of its terms.
type Polyhedral []Term

// At evaluates the function at u.
func (a Affine) At(u []float64) float64 {
	sum := a.Constant
	for k, j := range a.Index {
		sum += a.Value[k] * u[j]
	}
	return sum
}

// At evaluates the function at u.
func (t Term) At(u []float64) float64 {
	largest := t[0].At(u)
	for _, piece := range t[1:] {
		largest = max(largest, piece.At(u))
	}
	return largest
}

// At evaluates the function at u.
func (g Polyhedral) At(u []float64) float64 {
	sum := 0.0
	for _, term := range g {
		sum += term.At(u)
	}
	return sum
}

// Pieces counts the affine pieces of all terms of all objectives, which is the
// length of Answer.PieceDuals.
func (m *Model) Pieces() int {
	count := 0
	for _, g := range m.G {
		for _, term := range g {
			count += len(term)
		}
	}
	return count
}
