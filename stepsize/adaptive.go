package stepsize

// Adaptive is the published FGM-CondG step. It estimates the curvature by
// backtracking, so it needs no constants. Every objective falls by at least t·|θ|/4.
type Adaptive struct{}

// Halving must stop short of zero, from which doubling could not recover.
const leastCurvature = 1e-300

// Begin implements Rule.
func (Adaptive) Begin(line Line) (Stepper, error) {
	line.Values()
	curvature := 1.0
	return func() (float64, error) {
		gap, length := -line.Theta(), line.Length()
		squared := length * length
		for l := max(curvature/2, leastCurvature); ; l *= 2 {
			t := min(1, gap/(2*l*squared))
			accepted, err := fallsBy(line, t, t*gap/2-l*t*t*squared/2)
			if err != nil {
				return 0, err
			}
			if accepted {
				curvature = l
				return t, nil
			}
		}
	}, nil
}
