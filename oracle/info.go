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
	// Duals says that answers carry multipliers. Without it the host ignores any
	// that they do, marks the runs as unverified and certifies no front.
	Duals bool
	// MaxVariables is the most variables that a model may have. 0 is no limit.
	MaxVariables int
	// MaxRows is the most objectives, constraints and pieces, all together,
	// that a model may have. 0 is no limit.
	MaxRows int
	// MaxObjectives is the most objectives that a model may have. 0 is no limit.
	MaxObjectives int
	// MaxEntries limits rows times columns of the model's [LP], for a dense solver.
	// There is a row for each objective, constraint, and piece after a term's first,
	// and a column for each variable, each term of several pieces, and the maximum.
	// 0 is no limit.
	MaxEntries int
	// NoConstraints refuses a model with constraints beside its bounds.
	NoConstraints bool
	// NoTerms refuses a model in which some g_i has a term.
	NoTerms bool
}

// Accepts returns an error if the model is beyond the declared limits.
func (info Info) Accepts(model *Model) error {
	terms, kinks := countTerms(model)
	n, m, constraints, pieces := len(model.Lower), len(model.G), len(model.Constraints), model.Pieces()
	if info.NoConstraints && constraints > 0 {
		return fmt.Errorf("oracle %s takes only bounds, but the problem has linear constraints; choose another oracle", info.Name)
	}
	if info.NoTerms && terms > 0 {
		return fmt.Errorf("oracle %s takes only smooth objectives, but the problem has polyhedral terms; choose another oracle", info.Name)
	}
	for _, limit := range []struct {
		what        string
		most, count int
	}{
		{"variables", info.MaxVariables, n},
		{"objectives", info.MaxObjectives, m},
		{"objectives, constraints and pieces", info.MaxRows, m + constraints + pieces},
		{"LP entries (rows times columns)", info.MaxEntries, (m + constraints + pieces - terms) * (n + kinks + 1)},
	} {
		if limit.most > 0 && limit.count > limit.most {
			return fmt.Errorf("oracle %s takes at most %d %s, but the problem has %d; choose another oracle",
				info.Name, limit.most, limit.what, limit.count)
		}
	}
	return nil
}

// countTerms counts all terms, and those of several pieces.
func countTerms(model *Model) (terms, kinks int) {
	for _, g := range model.G {
		terms += len(g)
		for _, term := range g {
			if len(term) > 1 {
				kinks++
			}
		}
	}
	return terms, kinks
}
