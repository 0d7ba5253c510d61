package problems

import (
	"fmt"
	"slices"

	"github.com/condg/condg/framework"
)

// maxRobustEntries bounds m·n², since the matrices and their inverses are dense.
const maxRobustEntries = 8_000_000

// Uncertainty defines the robust terms g_i(x) = max{⟨x, z⟩ : −δ ≤ B_i·z ≤ δ}.
type Uncertainty struct {
	// Delta is δ, which is at least 0.
	Delta float64
	// Matrices holds each objective's B_i, by rows.
	Matrices [][][]float64
}

// DrawUncertainty draws δ uniformly from [0.01, 0.1] and the entries of each B_i
// from [0, 1]. The draw depends only on the seed and the instance's name and size.
func (in Instance) DrawUncertainty(seed uint64) (Uncertainty, error) {
	n, m := len(in.Problem.Lower), len(in.Problem.Objectives)
	if float64(m)*float64(n)*float64(n) > maxRobustEntries {
		return Uncertainty{}, fmt.Errorf("%d dense %d×%d matrices exceed the limit of %d entries", m, n, n, maxRobustEntries)
	}
	rng := stream(seed, "robust "+in.Name)
	u := Uncertainty{Delta: uniform(rng, 1, 0.01, 0.1)[0], Matrices: make([][][]float64, m)}
	for i := range u.Matrices {
		for range n {
			u.Matrices[i] = append(u.Matrices[i], uniform(rng, n, 0, 1))
		}
	}
	return u, nil
}

// Robust returns a copy of the instance with a robust term added to each objective.
func (in Instance) Robust(u Uncertainty) (Instance, error) {
	n, objectives := len(in.Problem.Lower), slices.Clone(in.Problem.Objectives)
	if len(u.Matrices) != len(objectives) {
		return Instance{}, fmt.Errorf("there are %d matrices, but each of the %d objectives needs one", len(u.Matrices), len(objectives))
	}
	for i, b := range u.Matrices {
		if len(b) != n {
			return Instance{}, fmt.Errorf("matrix %d has %d rows, but there are %d variables", i+1, len(b), n)
		}
		g, err := framework.WorstCase(b, u.Delta)
		if err != nil {
			return Instance{}, fmt.Errorf("objective %d: %w", i+1, err)
		}
		objectives[i].G = slices.Concat(objectives[i].G, g)
	}
	in.Problem.Objectives = objectives
	return in, nil
}
