package stepsize

// Diminishing is the open-loop step 2/(k+2). It never evaluates F, and
// objectives may rise.
type Diminishing struct{}

// Begin implements Rule.
func (Diminishing) Begin(line Line) (Stepper, error) {
	return func() (float64, error) {
		return 2 / float64(line.Iteration()+2), nil
	}, nil
}
