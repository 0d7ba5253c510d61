package oracle

import (
	"math"
	"slices"
)

// Residual says how far a solution with duals is from optimal: the larger of its
// worst violation and its duality gap, the latter relative to the largest dual.
// A solver can use it to test an answer before returning it: 1e-8 is good enough.
func (lp *LP) Residual(solution *LPSolution) float64 {
	reduced := slices.Clone(lp.Cost)
	var violation, gap float64
	size := 1.0
	for r, y := range solution.Duals {
		activity := 0.0
		columns, values := lp.Row(r)
		for k, j := range columns {
			activity += values[k] * solution.X[j]
			reduced[j] -= y * values[k]
		}
		violation = max(violation, lp.RowLower[r]-activity, activity-lp.RowUpper[r])
		gap += lpSlackness(y, activity, lp.RowLower[r], lp.RowUpper[r])
		size = max(size, math.Abs(y))
	}
	for j, v := range solution.X {
		lower, upper := lp.Lower[j], lp.Upper[j]
		violation = max(violation, lower-v, v-upper)
		if j == len(solution.X)-1 {
			// The wide bounds of τ would magnify rounding in the duals' common scale.
			lower, upper = max(lower, v-1), min(upper, v+1)
		}
		gap += lpSlackness(reduced[j], v, lower, upper)
	}
	return max(violation, gap/size)
}

// lpSlackness is a multiplier times the distance to the side that its sign names.
// A multiplier on an open side counts as an error of its own size.
func lpSlackness(multiplier, value, lower, upper float64) float64 {
	side := lower
	if multiplier < 0 {
		side = upper
	}
	if math.IsInf(side, 0) {
		return math.Abs(multiplier)
	}
	return multiplier * (value - side)
}
