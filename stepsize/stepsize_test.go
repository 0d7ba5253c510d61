package stepsize_test

import (
	"math"
	"testing"

	"github.com/condg/condg/stepsize"
)

// parabola is f = 5u² on the segment from u = 1 to u = −3, so θ = −40 and ‖d‖ = 4.
type parabola struct{ trials int }

func (*parabola) Iteration() int    { return 6 }
func (*parabola) Theta() float64    { return -40 }
func (*parabola) Length() float64   { return 4 }
func (*parabola) Values() []float64 { return []float64{5} }

func (p *parabola) Trial(t float64) ([]float64, error) {
	p.trials++
	return []float64{5 * (1 - 4*t) * (1 - 4*t)}, nil
}

func TestStepsMatchTheirFormulas(t *testing.T) {
	for _, c := range []struct {
		rule   stepsize.Rule
		step   float64
		trials int
	}{
		{stepsize.Holder{Exponent: 1, Constant: 10}, 0.25, 0},
		{stepsize.Holder{Exponent: 0.5, Constant: 20}, math.Pow(40/(20*math.Pow(4, 1.5)), 2), 0},
		{stepsize.Holder{Exponent: 1, Constant: 1}, 1, 0},
		// L runs through 1/2, 1, 2 and 4; the last gives t = 40/128.
		{stepsize.Adaptive{}, 0.3125, 4},
		{stepsize.Armijo{}, 0.25, 3},
		{stepsize.Armijo{Sigma: 0.9, Beta: 0.1}, 0.01, 3},
		{stepsize.Diminishing{}, 0.25, 0},
	} {
		line := &parabola{}
		stepper, err := c.rule.Begin(line)
		if err != nil {
			t.Fatal(err)
		}
		if step, err := stepper(); err != nil || math.Abs(step-c.step) > 1e-15 || line.trials != c.trials {
			t.Errorf("%#v: step %g after %d trials (%v), want %g after %d", c.rule, step, line.trials, err, c.step, c.trials)
		}
	}
}
