// Package stepsize holds the rules that choose how far to move from the iterate
// x towards the oracle's answer s, and the interface for writing another.
package stepsize

import "errors"

// ErrStalled means that no step makes progress. It ends the run as stalled.
var ErrStalled = errors.New("the line search cannot progress")

// Rule is a step rule. One value serves many runs, possibly at once, so
// whatever it remembers between steps belongs in the Stepper.
type Rule interface {
	// Begin is called once a run, at the start point. Only line.Values is
	// meaningful yet. An error means that the rule's parameters are unusable.
	Begin(line Line) (Stepper, error)
}

// Stepper returns the step, in (0, 1], for the segment that its Line now shows.
type Stepper func() (float64, error)

// Line is a run's view of its current segment x + t·d, where d = s − x.
// The slices that it returns are read-only and last until its next call,
// except that Values survives calls of Trial.
//
// Package framework implements it, and later releases may add methods. A stand-in
// for tests should embed Line, so that it keeps compiling.
type Line interface {
	// Iteration counts the steps taken so far.
	Iteration() int
	// Theta is θ(x), which is negative.
	Theta() float64
	// Length is the Euclidean norm of d.
	Length() float64
	// Values is F(x). It counts as an evaluation unless a trial supplied it.
	Values() []float64
	// Trial evaluates F(x + t·d). Values that are not finite come back as NaN,
	// so that they fail every test. Return its error as it is: it reports
	// cancellation, or ErrStalled once t is too small to move x.
	Trial(t float64) ([]float64, error)
}
