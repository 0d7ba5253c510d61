package stepsize

// fallsBy reports whether step t lowers every objective by at least drop.
func fallsBy(line Line, t, drop float64) (bool, error) {
	before := line.Values()
	after, err := line.Trial(t)
	if err != nil {
		return false, err
	}
	for i, value := range after {
		if !(value <= before[i]-drop) {
			return false, nil
		}
	}
	return true, nil
}
