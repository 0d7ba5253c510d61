package correct

import (
	"math"

	"github.com/condg/condg/internal/linear"
	"github.com/condg/condg/subproblem"
)

const (
	// The box takes at most so many sides of constraints, each as one more unknown of its dual.
	mostLimits = 24
	// It leaves a constrained point with fewer loose coordinates to the hull, which needs an atom for each.
	looseForBox = 48
	// A run that has lasted so many iterations needs many atoms even so. The two then take turns.
	hullAlone = 8
)

// limit is one side of a constraint: ⟨normal, u⟩ ≤ side, with a normal of length 1.
type limit struct {
	normal linear.Row
	side   float64
}

// limitsOf reports false if there are too many.
func limitsOf(model *subproblem.Model) (limits []limit, ok bool) {
	if len(model.Constraints) > 0 && len(model.Lower) < looseForBox {
		return nil, false
	}
	for _, c := range model.Constraints {
		length := linear.Norm(c.Value)
		for k, side := range [2]float64{c.Upper, c.Lower} {
			if !linear.Finite(side) || length == 0 {
				continue
			}
			if len(limits) == mostLimits {
				return nil, false
			}
			factor, normal := float64(1-2*k)/length, make([]float64, len(c.Value))
			linear.AddScaled(normal, factor, c.Value)
			limits = append(limits, limit{linear.NewRow(c.Index, normal), factor * side})
		}
	}
	return limits, true
}

// boxSuits reports whether the proposal from x is one for the box.
func (c *Corrector) boxSuits(x []float64) bool {
	b := c.box
	if b == nil {
		return false
	}
	if len(b.limits) == 0 || c.hull.clock > hullAlone && c.hull.clock%2 == 1 {
		return true
	}
	loose := 0
	for j, v := range x {
		loose += linear.Indicator(v > b.model.Lower[j] && v < b.model.Upper[j])
	}
	return loose >= looseForBox
}

// withinLimits reports whether a step keeps every limit, but for rounding.
func (b *box) withinLimits(step []float64) bool {
	for k := range b.limits {
		normal := &b.limits[k].normal
		if !(b.slope(len(b.alpha)+k, step) <= 1e-12*(normal.Magnitude(b.x)+normal.Magnitude(step))) {
			return false
		}
	}
	return true
}

// setSlacks turns each row's fixed change into its room in the dual. Objectives get
// extra room, as meeting a limit may raise them, and the dual takes them to fall.
func (b *box) setSlacks() {
	m, rows := len(b.alpha), len(b.w)
	highest, longest, detour := math.Inf(-1), 0.0, 0.0
	for i, change := range b.fixed {
		length := math.Sqrt(b.dual.gram[i*rows+i])
		if i < m {
			highest, longest = max(highest, change), max(longest, length)
		} else if change > 0 && length > 0 {
			detour += change / length
		}
	}
	for i, change := range b.fixed {
		if b.fixed[i] = -change; i < m {
			b.fixed[i] += highest + 4*longest*detour
		}
	}
}
