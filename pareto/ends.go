package pareto

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/condg/condg/internal/linear"
)

// findEnds minimises each objective, and sets the scales to their ranges between
// those ends. Tolerances refer to the scales, so it repeats until they settle.
func (c *certifier) findEnds() ([]*solved, error) {
	const mostPasses = 80
	ends := make([]*solved, c.m)
	for i := range ends {
		best := slices.MinFunc(c.samples, func(a, b Point) int { return cmp.Compare(a.F[i], b.F[i]) })
		ends[i] = &solved{Point: best}
	}
	for pass := 1; ; pass++ {
		for i, start := range ends {
			w := make([]float64, c.m)
			w[i] = 1
			end, err := c.support(w, start.X, start.memory)
			if err != nil {
				return nil, err
			}
			if end != nil {
				ends[i] = end
			}
			if math.IsInf(c.ideal(i), -1) {
				return nil, &uncertifiable{reason: fmt.Sprintf("objective %d could not be minimised: %s", i+1, c.failure), failed: true}
			}
		}
		if flat, settled := c.rescale(ends); settled || pass == mostPasses {
			// Rounding against the size of such a set can hide a whole front, and pass it off as one point.
			if slices.Contains(flat, true) && c.vastness(pointsOf(ends)...) > 1e10 {
				return nil, &uncertifiable{reason: "the bounds are so wide that rounding could hide a conflict between the objectives; tighten them"}
			}
			return c.settle(ends, flat), nil
		}
	}
}

// vastness is the most by which the set outgrows the points in one variable. Their values count as at least 1.
func (c *certifier) vastness(points ...Point) (ratio float64) {
	largest := func(among []Point, j int) float64 {
		size := 1.0
		for _, p := range among {
			size = max(size, math.Abs(p.X[j]))
		}
		return size
	}
	for j := range c.samples[0].X {
		ratio = max(ratio, largest(c.samples, j)/largest(points, j))
	}
	return ratio
}

// ideal is the best proven lower bound on objective i.
func (c *certifier) ideal(i int) float64 {
	ideal := math.Inf(-1)
	for _, e := range c.cuts {
		if e.Weights[i] > 0 && !slices.ContainsFunc(slices.Delete(slices.Clone(e.Weights), i, i+1), positive) {
			ideal = max(ideal, e.F[i]+e.bound/e.Weights[i])
		}
	}
	return ideal
}

func positive(v float64) bool { return v > 0 }

// rescale marks as flat the objectives whose range is lost in the error of the
// ends. Their scales shrink, so that the next pass looks closer, until the
// arithmetic can resolve no more.
func (c *certifier) rescale(ends []*solved) (flat []bool, settled bool) {
	flat, settled = make([]bool, c.m), true
	for i, old := range c.front.Scales {
		low, high := extent(pointsOf(ends), i)
		c.resolution[i] = 4*noise(low, high) + 1e3*c.sensitivity(ends[i].Point, i)
		scale, doubt := high-low, low-c.ideal(i)
		if flat[i] = scale <= min(10*doubt, 1e-6*old)+c.resolution[i]; flat[i] {
			scale = old
			least, _ := extent(c.seen, i)
			if reachedAim := least-c.ideal(i) < 10*fineAim*old; reachedAim && max(doubt, high-low) > c.resolution[i] {
				scale = 1e-4 * old
			}
		}
		settled = settled && scale > old/4 && scale < old*16
		c.front.Scales[i] = scale
	}
	return flat, settled
}

// sensitivity is how much objective i changes when p moves by little more than rounding.
func (c *certifier) sensitivity(p Point, i int) float64 {
	// A point is rounded against its own size and, far less, against that of the set.
	share := min(linear.MaxAbs(p.X)/(linear.MaxAbs(c.samples[0].X)+1e-300), 1/c.vastness(p))
	nudge := linear.Clamp(1e-13*share, 1e-16, 1e-13)
	moved, err := c.evaluate(c.mixture([]Point{p, c.samples[0]}, []float64{1 - nudge, nudge}))
	if err != nil || !linear.Finite(moved.F[i]) {
		return 0
	}
	return math.Abs(moved.F[i] - p.F[i])
}

// settle gives flat objectives their final scale, and keeps only one end if that is best in everything.
func (c *certifier) settle(ends []*solved, flat []bool) []*solved {
	for i, end := range ends {
		bestInAll := true
		for other := range flat {
			bestInAll = bestInAll && (other == i || flat[other])
		}
		if bestInAll {
			copy(c.front.Scales, c.spreads)
			return []*solved{end}
		}
	}
	for i, is := range flat {
		if is {
			c.front.Scales[i] = c.spreads[i]
		}
	}
	return ends
}
