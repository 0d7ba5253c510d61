package correct

import (
	"math"

	"github.com/condg/condg/internal/linear"
)

// dualQP solves, exactly, the dual of a step under linear rows:
//
//	minimise ½·zᵀGz + ⟨slack, z⟩  over z ≥ 0, where the z of the objective rows sum to 1.
//
// G holds the rows' products under B⁻¹, and slack their room at the iterate.
type dualQP struct {
	// gram is G, with rows of the given stride.
	gram   []float64
	stride int
	slack  []float64
	// isLimit marks the rows that are constraints and not objectives; nil means none.
	isLimit []bool

	length  []float64
	tableau tableau
}

// solve stores the solution in z, and returns the decrease that the rows promise.
func (p *dualQP) solve(z []float64) (decrease float64, ok bool) {
	count, shortest := len(z), math.Inf(1)
	p.length = resized(p.length, count)
	for r := range z {
		p.length[r] = math.Sqrt(p.gram[r*p.stride+r])
		if p.isObjective(r) && p.length[r] > 0 {
			shortest = min(shortest, p.length[r])
		}
	}
	t := &p.tableau
	t.reset(count + 1)
	for r := range z {
		if p.length[r] == 0 {
			p.length[r] = shortest
		}
	}
	for r, length := range p.length {
		row, products := t.row(r), p.gram[r*p.stride:]
		for other, otherLength := range p.length {
			row[other] = products[other] / (length * otherLength)
		}
		row[r] += 1e-14
		t.setConstant(r, p.slack[r]/(length*shortest))
		if p.isObjective(r) {
			t.setSkew(count, r, shortest/length)
		}
	}
	t.setConstant(count, -1)
	solution, total := t.lemke(), 0.0
	for r, length := range p.length {
		if z[r] = solution[r] * shortest / length; p.isObjective(r) {
			total += z[r]
		}
	}
	linear.Scale(z, 1/total)
	return solution[count] * shortest * shortest, total > 0.5 && linear.FirstNonFinite(z) < 0
}

func (p *dualQP) isObjective(r int) bool { return p.isLimit == nil || !p.isLimit[r] }
