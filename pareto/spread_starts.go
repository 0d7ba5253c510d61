package pareto

import (
	"cmp"
	"slices"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/internal/linear"
)

// begin finds the ends and the scales, and descends from the first starts.
func (s *spreader) begin() error {
	if err := s.addSamples(); err != nil {
		return err
	}
	s.origin = make([]float64, s.m)
	s.scales = slices.Clone(s.spreads)
	ends, err := s.searchEnds(s.samples)
	if err != nil {
		return err
	}
	if len(ends) > 0 {
		s.origin = ends[0].F
		if err := s.settleEnds(ends); err != nil {
			return err
		}
	}
	if err := s.setScales(s.scales); err != nil {
		return err
	}
	for _, end := range ends {
		s.offer(end, 0)
	}
	for _, start := range s.samples {
		if _, err := s.try(start.X, framework.Memory{}, 0.05); err != nil {
			return err
		}
	}
	return s.tidy()
}

// addSamples adds averages of ever more random points, and measures the spreads again.
func (s *spreader) addSamples() error {
	const added = 6
	for k := range added {
		x, err := s.fresh(1 << k)
		if err != nil {
			return err
		}
		if p, err := s.evaluate(x); err == nil && linear.FirstNonFinite(p.F) < 0 {
			s.samples = append(s.samples, p)
		}
	}
	for i := range s.spreads {
		if low, high := extent(s.samples, i); high-low > noise(low, high) {
			s.spreads[i] = high - low
		}
	}
	return nil
}

// fresh averages some random points. With many variables single ones all lie far
// from the middle of the set, often on a plateau.
func (s *spreader) fresh(count int) ([]float64, error) {
	points := make([]Point, count)
	for k := range points {
		var err error
		if points[k].X, err = s.draw(); err != nil {
			return nil, err
		}
	}
	return s.mixture(points, slices.Repeat([]float64{1 / float64(count)}, count)), nil
}

// searchEnds minimises each objective from its best few starts. It returns the best
// point for each objective, or none.
func (s *spreader) searchEnds(starts []Point) ([]*solved, error) {
	const tries = 4
	var found []*solved
	for i := range s.m {
		ranked := slices.SortedStableFunc(slices.Values(starts), func(a, b Point) int { return cmp.Compare(a.F[i], b.F[i]) })
		for _, start := range ranked[:min(len(ranked), tries+len(s.options.Starts))] {
			end, err := s.lowest(i, start.X, descentAim)
			if err != nil {
				return nil, err
			}
			if end != nil {
				found = append(found, end)
			}
		}
	}
	var ends []*solved
	for i := 0; i < s.m && len(found) > 0; i++ {
		ends = append(ends, s.bestFor(i, found))
	}
	return ends, nil
}

// bestFor ranks points as lowest does. The first of near equals wins.
func (s *spreader) bestFor(i int, points []*solved) *solved {
	best := points[0]
	for _, p := range points[1:] {
		change := (p.F[i] - best.F[i]) / s.scales[i]
		for other, scale := range s.scales {
			change += tradeOff * (p.F[other] - best.F[other]) / scale
		}
		if change < -polishAim {
			best = p
		}
	}
	return best
}

// settleEnds sets the scales to the ranges between the ends. Tolerances refer to
// the scales, so it solves again until they stay. A range that never stops
// shrinking is only the solves' error, and that objective keeps its spread.
func (s *spreader) settleEnds(ends []*solved) error {
	const mostPasses = 8
	for pass := 1; ; pass++ {
		settled := pass > 1
		for i, old := range s.scales {
			low, high := extent(pointsOf(ends), i)
			if s.scales[i] = high - low; high-low <= s.resolution(i, low, high) || pass == mostPasses && high-low < old/2 {
				s.scales[i] = s.spreads[i]
			}
			settled = settled && s.scales[i] > old/2 && s.scales[i] < old*2
		}
		if settled || pass == mostPasses {
			return nil
		}
		for i := range ends {
			end, err := s.lowest(i, s.bestFor(i, ends).X, polishAim)
			if err != nil {
				return err
			}
			if end != nil {
				ends[i] = end
			}
		}
	}
}
