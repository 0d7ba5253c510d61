package pareto

import (
	"slices"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/internal/linear"
)

// Tolerances, as shares of the scales. A run that stalls within roughAim still counts.
const (
	roughAim   = 1e-4
	descentAim = 1e-6
	polishAim  = 1e-8
)

func (s *spreader) setScales(scales []float64) (err error) {
	s.measureBy(scales)
	if s.plain, err = s.rescaled(0); err != nil {
		return err
	}
	s.blended, err = s.rescaled(tradeOff)
	return err
}

// rescaled divides each objective by its scale, and adds blend times each of the
// others. A positive blend leaves no critical point that is only weakly optimal.
func (s *spreader) rescaled(blend float64) (*framework.Solver, error) {
	weights := make([][]float64, s.m)
	for i := range weights {
		weights[i] = s.favouring(i, blend)
	}
	return s.solver.Combined(weights)
}

// favouring gives scaled objective i the weight 1, and each of the others the given one.
func (s *spreader) favouring(i int, others float64) []float64 {
	weights := s.factors()
	linear.Scale(weights, others)
	weights[i] = 1 / s.scales[i]
	return weights
}

func (s *spreader) factors() []float64 {
	factors := make([]float64, s.m)
	for i, scale := range s.scales {
		factors[i] = 1 / scale
	}
	return factors
}

// descend lowers all objectives from x0, and returns nil if that fails. It stops
// as soon as some of them cannot fall, though the others still might. So where a
// multiplier vanishes at a wanted point, it goes on with the objectives blended.
func (s *spreader) descend(x0 []float64, memory framework.Memory, wanted func(Point) bool) (*solved, error) {
	found, err := s.run(s.plain, descent{x0: x0, aim: descentAim, memory: &memory})
	if found == nil || len(found.Weights) == 0 {
		return found, err
	}
	blend := 0.0
	if slices.Min(found.Weights) < 10*tradeOff && wanted(found.Point) {
		polished, err := s.run(s.blended, descent{x0: found.X, aim: polishAim, memory: &framework.Memory{}})
		if err != nil {
			return nil, err
		}
		if polished != nil {
			found.Point, blend = polished.Point, tradeOff
		}
	}
	for i, lambda := range found.Weights {
		found.Weights[i] = (lambda + blend*(1-lambda)) / s.scales[i]
	}
	return found, nil
}

// lowest minimises objective i, with the others only to break ties.
func (s *spreader) lowest(i int, x0 []float64, aim float64) (*solved, error) {
	return s.run(s.solver, descent{x0: x0, weights: s.favouring(i, tradeOff), aim: aim, memory: &framework.Memory{}})
}

// sacrificing minimises all objectives but i, which leads to the corner opposite its end.
func (s *spreader) sacrificing(i int, x0 []float64, aim float64) (*solved, error) {
	weights := s.factors()
	weights[i] *= tradeOff
	return s.run(s.solver, descent{x0: x0, weights: weights, aim: aim, memory: &framework.Memory{}})
}

// run makes one solve. Its point has F in the objectives' own units and the
// solver's multipliers for Weights, and is nil after a failure.
func (s *spreader) run(solver *framework.Solver, d descent) (*solved, error) {
	if err := s.solver.Feasible(d.x0); err != nil {
		// Rounding took a mixture of points on a constraint's tolerance just past it.
		s.front.Solves, s.front.Failures, s.failure = s.front.Solves+1, s.front.Failures+1, err.Error()
		return nil, nil //nolint:nilerr // a failed solve is no error
	}
	d.needed = roughAim
	result, err := s.solve(solver, d)
	if err != nil {
		return nil, err
	}
	if solver != s.solver {
		p, err := s.evaluate(result.X)
		if err != nil {
			return nil, err
		}
		result.F = p.F
	}
	err = s.observe(d.x0, result)
	if result.Status.Failed() {
		s.failure = result.Message
	}
	if err != nil || result.Status.Failed() || linear.FirstNonFinite(result.F) >= 0 {
		return nil, err
	}
	return &solved{Point{X: result.X, F: result.F, Weights: slices.Clone(result.Lambda)}, *d.memory}, nil
}
