package framework

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/condg/condg/internal/verify"
	"github.com/condg/condg/stepsize"
)

// run is the state of one descent.
type run struct {
	*Solver
	ctx      context.Context
	settings Settings
	result   Result
	began    time.Time

	x []float64
	// f is F(x) once known; counted says that Evaluations includes it.
	f              []float64
	known, counted bool

	session Session
	checker *verify.Checker
	// request.Gradients doubles as the Jacobian at x.
	request Request
	answer  Answer

	line     line
	lastStep float64
	iterate  Iterate
}

// ending is a run's own end, as opposed to an error for the caller.
type ending struct {
	status  Status
	message string
}

func (e *ending) Error() string { return e.message }

func endAs(status Status, err error) error { return &ending{status, err.Error()} }

func newRun(ctx context.Context, solver *Solver, x0 []float64, settings Settings) *run {
	m, n := len(solver.problem.Objectives), len(x0)
	r := &run{
		Solver: solver, ctx: ctx, settings: settings, began: time.Now(),
		result:  Result{Theta: math.NaN(), Bound: math.NaN()},
		x:       slices.Clone(x0),
		f:       make([]float64, m),
		checker: verify.NewChecker(solver.model),
		request: Request{Gradients: make([]float64, m*n), Offsets: make([]float64, m)},
	}
	r.line = line{run: r, point: make([]float64, n), f: make([]float64, m), bestTheta: math.Inf(-1)}
	return r
}

func (r *run) solve() (*Result, error) {
	stepper, err := r.settings.Step.Begin(&r.line)
	if err != nil {
		return nil, err
	}
	defer r.closeSession()
	err = r.descend(stepper)
	var end *ending
	if errors.As(err, &end) {
		// Rules that never look at F must not pass off a point where it is undefined.
		if r.values(); !end.status.Failed() {
			errors.As(r.checkValues(), &end)
		}
		r.result.Status, r.result.Message, err = end.status, end.message, nil
	}
	result := r.result
	result.X, result.F = r.x, r.values()
	return &result, err
}

// descend is the Frank–Wolfe loop. It always returns an error: an *ending if the run finished.
func (r *run) descend(stepper stepsize.Stepper) error {
	if r.settings.Recorder != nil {
		if err := r.settings.Recorder.Init(); err != nil {
			return err
		}
	}
	for {
		if err := r.ctx.Err(); err != nil {
			return err
		}
		if err := r.differentiate(); err != nil {
			return err
		}
		if err := r.findTheta(); err != nil {
			return err
		}
		if err := r.record(); err != nil {
			return err
		}
		if r.result.Bound >= -r.settings.Tolerance {
			return &ending{status: Converged}
		}
		if r.result.Iterations >= r.settings.MaxIterations {
			return &ending{status: MaxIterations}
		}
		if err := r.step(stepper); err != nil {
			return err
		}
		r.result.Iterations++
		r.result.Theta, r.result.Bound, r.result.Lambda = math.NaN(), math.NaN(), r.result.Lambda[:0]
	}
}

// step lets the rule choose t and moves to x + t·d.
func (r *run) step(stepper stepsize.Stepper) error {
	r.line.begin()
	t, err := stepper()
	if err == nil {
		err = r.line.accept(t)
	}
	if errors.Is(err, stepsize.ErrStalled) {
		return endAs(Stalled, fmt.Errorf("%w at |θ| = %.3g, above the tolerance %.3g; check the gradients, or loosen the tolerance",
			err, -r.result.Bound, r.settings.Tolerance))
	}
	r.lastStep = t
	return err
}
