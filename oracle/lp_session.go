package oracle

import (
	"context"
	"errors"

	"github.com/condg/condg/subproblem"
)

var errLPInexact = errors.New("the LP solver stopped short of the optimum")

type lpOracle struct {
	load func(*LP) (LPSolver, error)
}

func (o lpOracle) Open(ctx context.Context, model *subproblem.Model) (subproblem.Session, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := model.Validate(); err != nil {
		return nil, err
	}
	f, err := formulate(model)
	if err != nil {
		return nil, err
	}
	solver, err := o.load(&f.lp)
	if err != nil {
		return nil, err
	}
	rows, columns := f.lp.Dims()
	return &lpSession{formulation: f, solver: solver, x: make([]float64, columns), duals: make([]float64, rows)}, nil
}

type lpSession struct {
	*formulation
	solver   LPSolver // nil once closed
	x, duals []float64
	solution LPSolution
	warm     bool // the last solve succeeded, so its basis is worth keeping
	feasible bool // the set is known to have a point
	pivots   int  // of the current request
}

func (s *lpSession) Solve(ctx context.Context, request *subproblem.Request, answer *subproblem.Answer) error {
	if s.solver == nil {
		return errors.New("the session is closed")
	}
	// C libraries call an LP with NaN in it optimal.
	if err := request.Validate(s.model); err != nil {
		return err
	}
	if s.empty {
		return subproblem.ErrInfeasible
	}
	frame, err := s.measure(request)
	if err != nil {
		return err
	}
	s.pivots, s.warm = 0, s.warm && !request.Cold
	for ctx.Err() == nil {
		wasWarm := s.warm
		err := s.attempt(ctx, request, frame, answer)
		switch {
		case err == nil:
			answer.Pivots, s.feasible = s.pivots, true
			return nil
		case wasWarm: // believe a failure only from a cold start
		case !frame.complete():
			frame.unit *= lpUnitGrowth
		case errors.Is(err, subproblem.ErrInfeasible) && (s.feasible || len(s.constraints) == 0):
			return errors.New("the LP solver found no point in a set that has some")
		default:
			return err
		}
	}
	return ctx.Err()
}

func (s *lpSession) attempt(ctx context.Context, request *subproblem.Request, frame lpFrame, answer *subproblem.Answer) error {
	s.write(request, frame)
	clear(s.x)
	clear(s.duals)
	s.solution = LPSolution{X: s.x, Duals: s.duals}
	err := s.solver.Solve(ctx, &s.lp, !s.warm, &s.solution)
	s.pivots += s.solution.Pivots
	if err == nil {
		err = s.read(request, frame, &s.solution, answer)
	}
	// A fine unit puts tiny entries in τ's column, and a solver that cannot pivot
	// on them may stop and call that optimal. A coarser unit cures it.
	if err == nil && frame.largest > lpTauReach*frame.unit && len(s.solution.Duals) > 0 && s.lp.Residual(&s.solution) > 1e-8 {
		err = errLPInexact
	}
	s.warm = err == nil
	return err
}

func (s *lpSession) Close() error {
	if s.solver == nil {
		return nil
	}
	solver := s.solver
	s.solver = nil
	return solver.Close()
}
