// Package gonumlp is an oracle on gonum's lp.Simplex. It is pure Go, has no warm
// start, and factors dense matrices at every pivot, so it takes small LPs only.
package gonumlp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"

	"github.com/condg/condg/oracle"
)

// The size limit, which Open enforces.
const (
	maxVariables = 199
	// maxRows limits the objectives, constraints and pieces, all together.
	maxRows = 400
	// maxEntries limits rows times columns. Past it a solve takes tenths of a
	// second, and a study hours.
	maxEntries = 6000
)

// Info describes the oracle, with its size limits, for [oracle.Serve].
func Info() oracle.Info {
	return oracle.Info{
		Name: "gonumlp", Version: version(), Duals: true,
		MaxVariables: maxVariables, MaxRows: maxRows, MaxEntries: maxEntries,
	}
}

// New returns the oracle.
func New() oracle.Oracle { return limited{} }

// limited refuses exactly the models that Info declares to be too large.
type limited struct{}

func (limited) Open(ctx context.Context, model *oracle.Model) (oracle.Session, error) {
	if err := Info().Accepts(model); err != nil {
		return nil, err
	}
	return oracle.FromLPFunc(solve).Open(ctx, model)
}

// version names the linked library.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == "gonum.org/v1/gonum" {
				return "gonum " + module.Version
			}
		}
	}
	return "gonum"
}

// An error in feasibility or optimality below the first ends the attempts. The
// best attempt is accepted if its error is below the second.
const (
	exactEnough = 1e-11
	acceptable  = 1e-8
)

// solve tries several perturbations, because lp.Simplex breaks down on
// degenerate vertices and no one size avoids them all.
func solve(ctx context.Context, lp *oracle.LP, solution *oracle.LPSolution) error {
	d := newDual(lp)
	best, infeasible := math.Inf(1), 0
	failure := errors.New("no attempt was accurate enough")
	for _, a := range []attempt{{1e-10, 1e-13}, {1e-8, 1e-11}, {1e-12, 1e-12}, {1e-6, 1e-10}, {1e-9, 1e-10}, {1e-14, 1e-10}} {
		x, duals, err := d.solve(ctx, a)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			if !errors.Is(err, oracle.ErrInfeasible) {
				failure = err
			} else if a.tolerance >= 1e-10 {
				infeasible++
			}
			continue
		}
		if e := lp.Residual(&oracle.LPSolution{X: x, Duals: duals}); e < best {
			best, solution.X, solution.Duals = e, x, duals
		}
		if best <= exactEnough {
			break
		}
	}
	switch {
	case best <= acceptable:
		return nil
	case infeasible >= 2:
		return oracle.ErrInfeasible
	}
	return fmt.Errorf("gonumlp: %w; the oracles native, glpk and clp are more robust", failure)
}
