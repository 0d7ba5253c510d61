package stepsize

import (
	"cmp"
	"fmt"
)

// Armijo takes the first t of 1, Beta, Beta², … that lowers every objective by
// at least Sigma·t·|θ|.
type Armijo struct {
	// Sigma is the share of the predicted fall to insist on. 0 means 1e-4.
	Sigma float64
	// Beta shortens the step after each failure. 0 means 0.5.
	Beta float64
}

// Validate reports a parameter outside (0, 1).
func (a Armijo) Validate() error {
	if !(a.Sigma >= 0 && a.Sigma < 1) {
		return fmt.Errorf("the armijo sigma is %g, but must lie between 0 and 1", a.Sigma)
	}
	if !(a.Beta >= 0 && a.Beta < 1) {
		return fmt.Errorf("the armijo beta is %g, but must lie between 0 and 1", a.Beta)
	}
	return nil
}

// Begin implements Rule.
func (a Armijo) Begin(line Line) (Stepper, error) {
	if err := a.Validate(); err != nil {
		return nil, err
	}
	line.Values()
	sigma, beta := cmp.Or(a.Sigma, 1e-4), cmp.Or(a.Beta, 0.5)
	return func() (float64, error) {
		for t := 1.0; ; t *= beta {
			accepted, err := fallsBy(line, t, -sigma*t*line.Theta())
			if err != nil {
				return 0, err
			}
			if accepted {
				return t, nil
			}
		}
	}, nil
}
