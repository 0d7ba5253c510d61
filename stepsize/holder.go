package stepsize

import (
	"errors"
	"fmt"
	"math"
)

// Holder is the published PGM-CondG step for gradients that satisfy
// ‖∇h(x) − ∇h(y)‖ ≤ Constant·‖x − y‖^Exponent. It never evaluates F. With valid
// constants every objective falls by at least ν/(1+ν)·t·|θ|, where ν is Exponent.
type Holder struct {
	// Exponent lies in (0, 1], and is 1 for Lipschitz gradients.
	Exponent float64
	// Constant is positive, and must hold for every objective over the whole set.
	Constant float64
}

// Validate reports constants that are missing or out of range.
func (h Holder) Validate() error {
	switch {
	case h == Holder{}:
		return errors.New("the holder rule needs an exponent and a constant; the adaptive rule needs neither")
	case !(h.Exponent > 0 && h.Exponent <= 1):
		return fmt.Errorf("the holder exponent is %g, but must be above 0 and at most 1", h.Exponent)
	case !(h.Constant > 0) || math.IsInf(h.Constant, 1):
		return fmt.Errorf("the holder constant is %g, but must be positive and finite", h.Constant)
	}
	return nil
}

// Begin implements Rule.
func (h Holder) Begin(line Line) (Stepper, error) {
	if err := h.Validate(); err != nil {
		return nil, err
	}
	return func() (float64, error) {
		// (|θ| / (M‖d‖^(1+ν)))^(1/ν), rearranged to need one power.
		length := line.Length()
		reach := -line.Theta() / (h.Constant * length)
		if h.Exponent != 1 {
			reach = math.Pow(reach, 1/h.Exponent)
		}
		return min(1, reach/length), nil
	}, nil
}
