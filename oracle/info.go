package oracle

import "fmt"

// Info describes a plugin to the host, which records it with the results.
type Info struct {
	// Name is the oracle's name, such as "glpk".
	Name string
	// Version is the version of the backend library.
	Version string
	// WarmStart says that a session starts each solve from its last basis.
	WarmStart bool
	// Duals says that answers carry multipliers.
	Duals bool
	// MaxVariables is the most variables that a model may have. 0 is no limit.
	MaxVariables int
	// MaxRows is the most objectives, constraints and pieces, all together,
	// that a model may have. 0 is no limit.
	MaxRows int
}

// Accepts returns an error if the model is beyond the declared limits.
func (info Info) Accepts(model *Model) error {
	if n := len(model.Lower); info.MaxVariables > 0 && n > info.MaxVariables {
		return fmt.Errorf("oracle %s takes at most %d variables, but the problem has %d; choose another oracle",
			info.Name, info.MaxVariables, n)
	}
	if info.MaxRows == 0 {
		return nil
	}
	if rows := len(model.G) + len(model.Constraints) + model.Pieces(); rows > info.MaxRows {
		return fmt.Errorf("oracle %s takes at most %d objectives, constraints and pieces, but the problem has %d; choose another oracle",
			info.Name, info.MaxRows, rows)
	}
	return nil
}
