package config

import "github.com/condg/condg/pareto"

// Front asks for the whole Pareto front instead of runs from starts.
type Front struct {
	Gap       float64 `json:"gap"`
	MaxPoints int     `json:"max_points"`
}

// readFront fills the gaps in a front key from base. Nil means no front.
func (d *decoder) readFront(n *node, base *Front) *Front {
	if n == nil {
		return base
	}
	front := Front{pareto.DefaultGap, pareto.DefaultMaxPoints}
	if base != nil {
		front = *base
	}
	if !d.switchedOn(n, "{gap: 1e-4, max_points: 500}", "gap", "max_points") {
		return nil
	}
	front.Gap = d.numberOr(n, "gap", interval{0, 1, "a share of each objective's range, above 0 and at most 1, such as 1e-4"}, front.Gap)
	if count := n.get("max_points"); count != nil {
		front.MaxPoints = int(d.whole(count, 1, maxFrontPoints))
	}
	return &front
}

// problemFront is nil if the problem runs from starts, as it does when they are only to be evaluated.
func (l *loader) problemFront(entry *node, g grid, objectives int) *Front {
	before := l.count
	front := l.readFront(entry.get("front"), l.front)
	if front == nil || g.MaxIterations == 0 {
		return nil
	}
	if front.MaxPoints < objectives && l.count == before {
		at := entry.at
		for _, n := range []*node{l.top.get("front"), entry.get("front")} {
			if count := n.get("max_points"); count != nil {
				at = count.at
			}
		}
		l.fail(at, "max_points is %d, but the front of %d objectives has as many ends; raise it to at least %[2]d", front.MaxPoints, objectives)
	}
	return front
}
