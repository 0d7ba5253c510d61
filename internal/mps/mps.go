// Package mps reads continuous linear programs in fixed or free MPS form.
package mps

import "github.com/condg/condg/subproblem"

// Program is: optimise Cost·x + Constant within the bounds and constraints.
type Program struct {
	Name string
	// Columns names the variables, in the file's order.
	Columns []string
	// Lower and Upper may be infinite, and may cross: the set is then empty.
	Lower, Upper []float64
	// Cost is the objective row as written, whatever the sense; zero if there is none.
	Cost     []float64
	Constant float64
	Maximize bool
	// Constraints bear the rows' names. Indices rise and no value is zero; a
	// row may be empty. Rows that are open on both sides are left out.
	Constraints []subproblem.Constraint
	// SHA256 is the hash of the file's bytes, in hexadecimal.
	SHA256 string
}
