package formula

import "github.com/condg/condg/framework"

func compileObjective(*Scope, string, Sense) (Objective, error) {
	return Objective{}, &Error{1, "formulas are not compiled yet"}
}

func compileConstraints(*Scope, string) ([]framework.Constraint, error) {
	return nil, &Error{1, "formulas are not compiled yet"}
}
