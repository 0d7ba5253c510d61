package pareto

import (
	"math"
	"slices"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/internal/linear"
	"github.com/condg/condg/stepsize"
)

// Weights below leastWeight are raised to it when finding a point, so that it is
// not merely weakly optimal. Such solves aim far below it, so that it counts.
const (
	leastWeight = 1e-5
	fineAim     = 1e-10
)

// evidence is a cut in the form that loses no digits: by convexity, every
// feasible u has Weights·(F(u) − F) ≥ bound.
type evidence struct {
	Point
	bound float64
}

// support minimises the sum of the scaled objectives under the weights w. It
// records the cuts that it proves, and returns nil if it found no point.
func (c *certifier) support(w, x0 []float64, memory framework.Memory) (*solved, error) {
	floor := min(leastWeight, c.options.Gap/20)
	if slices.Min(w) >= floor {
		return c.minimize(w, x0, memory, min(c.options.Gap/1000, 1e-2*slices.Min(w)))
	}
	raised := slices.Clone(w)
	for i := range raised {
		raised[i] = max(raised[i], floor)
	}
	aim := fineAim * floor / leastWeight
	efficient, err := c.minimize(raised, x0, memory, aim)
	if err != nil || efficient == nil {
		return nil, err
	}
	exact, err := c.minimize(w, efficient.X, efficient.memory, aim)
	if err != nil || exact == nil {
		return efficient, err
	}
	// On a smooth front the exact point gains about half of what the raised weights
	// charge it. If it gains far less, it has only drifted along a flat face.
	gain, charge := 0.0, 0.0
	for i, scale := range c.front.Scales {
		change := (exact.F[i] - efficient.F[i]) / scale
		gain, charge = gain-w[i]*change, charge+(raised[i]-w[i])*change
	}
	if gain > 0 && gain >= min(charge/10, 10*floor) {
		return exact, nil
	}
	return efficient, nil
}

// inward is the adaptive rule, but never steps all the way to the oracle's point.
// It keeps runs off a boundary where a derivative is infinite, as that of √x is at 0.
type inward struct{}

func (inward) Begin(line stepsize.Line) (stepsize.Stepper, error) {
	step, err := stepsize.Adaptive{}.Begin(line)
	return func() (float64, error) {
		t, err := step()
		return min(t, 0.99), err
	}, err
}

// minimize tries a second start if the first fails.
func (c *certifier) minimize(w, x0 []float64, memory framework.Memory, aim float64) (*solved, error) {
	d := descent{x0: x0, weights: make([]float64, c.m), aim: aim, needed: c.options.Gap / 4, memory: &memory}
	for i, scale := range c.front.Scales {
		d.weights[i] = w[i] / scale
	}
	var best *solved
	bound := math.Inf(-1)
	for range 2 {
		result, err := c.solve(c.solver, d)
		if err == nil {
			err = c.observe(d.x0, result)
		}
		if err != nil {
			return nil, err
		}
		if result.Unverified {
			return nil, &uncertifiable{reason: "the oracle gives no dual bound, so θ is unverified"}
		}
		if result.Bound > bound && linear.FirstNonFinite(result.F) < 0 {
			best, bound = &solved{Point{result.X, result.F, d.weights}, memory}, result.Bound
			if err := c.prove(evidence{best.Point, bound}); err != nil {
				return nil, err
			}
		}
		if !result.Status.Failed() {
			break
		}
		c.failure = result.Message
		if result.Status == framework.EvaluationError {
			c.options.Settings.Step = inward{}
		}
		// Halfway to a random point is inside the set, clear of trouble on its boundary.
		inner := c.samples[c.front.Failures%len(c.samples)]
		d.x0, memory = c.mixture([]Point{{X: x0}, inner}, []float64{0.5, 0.5}), framework.Memory{}
	}
	return best, nil
}
