// Package oracle is all that the author of a condg plugin imports.
//
// A plugin is a program that solves the linear subproblem
//
//	minimise over u in the set   max_i [ g_i(u) + ⟨a_i, u⟩ + c_i ]
//
// for the condg process that started it. Implement [Oracle], and make the
// program's main function one call:
//
//	oracle.Serve(oracle.Info{Name: "mine", Version: "1.0", Duals: true}, mine{})
//
// Name the program condg-oracle-NAME and put it beside condg or on PATH, or
// declare it under plugins: in the config. A plugin in another language
// implements oracle.proto, in this package's folder.
//
// Later releases may add fields to the structs, so name the fields in literals.
package oracle

import "github.com/condg/condg/subproblem"

type (
	// Oracle solves subproblems.
	Oracle = subproblem.Oracle
	// Session answers the requests of one run, and may keep a basis between them.
	Session = subproblem.Session
	// Model is the part of the subproblem that never changes.
	Model = subproblem.Model
	// Constraint is a sparse linear row with two sides.
	Constraint = subproblem.Constraint
	// Affine is a sparse affine function.
	Affine = subproblem.Affine
	// Term is the largest of one or more affine pieces.
	Term = subproblem.Term
	// Polyhedral is a convex function in LP form: the sum of its terms.
	Polyhedral = subproblem.Polyhedral
	// Request is the part of the subproblem that changes.
	Request = subproblem.Request
	// Answer is a minimiser with the multipliers that prove it.
	Answer = subproblem.Answer
)

// ErrInfeasible is an oracle's report that the set is empty.
var ErrInfeasible = subproblem.ErrInfeasible
