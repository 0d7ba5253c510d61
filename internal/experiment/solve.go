package experiment

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/internal/host"
	"github.com/condg/condg/internal/store"
)

// solve performs one run.
func (p *Plan) solve(ctx context.Context, job job, lane *host.Lane) (store.Line, error) {
	c := job.cell
	x0, err := p.startPoint(ctx, c.problem, job.start)
	if err != nil {
		return store.Line{}, job.explain(err)
	}
	settings := c.settings
	settings.Oracle = c.backend.oracle(lane)

	// The lane's clock leaves out the time of the other runs in the same batches.
	before := lane.Timing()
	var history *historian
	if job.start < store.HistoryStarts {
		history = newHistorian(func() time.Duration { return lane.Timing().Total - before.Total })
		settings.Recorder = history
	}
	result, err := c.problem.Solver.Solve(ctx, x0, settings)
	after := lane.Timing()
	if err == nil && result.Status == framework.OracleError {
		// Ctrl-C reaches plugins too, and their death by it is no result.
		err = ctx.Err()
	}
	if err != nil {
		return store.Line{}, job.explain(err)
	}
	run := job.record(lane, x0, result, before, after)
	if history != nil {
		history.attach(run)
	}
	return store.Encode(run)
}

func (c *cell) inUsersSigns(minimised []float64) []float64 {
	f := make([]float64, len(c.objectives))
	for i, objective := range c.objectives {
		f[i] = math.NaN()
		if i < len(minimised) {
			f[i] = objective.Sense.Orient(minimised[i])
		}
	}
	return f
}

// record takes the lane's clock from before and after the run.
func (j job) record(lane *host.Lane, x0 []float64, result *framework.Result, before, after host.Timing) *store.Run {
	oracleTime, message, lost := result.OracleTime, result.Message, false
	if plugin := j.cell.backend.plugin; plugin != nil {
		if result.Status == framework.OracleError {
			message, lost = lane.WithOutput(*plugin, message), lane.LostPlugin()
		}
		oracleTime = after.Solver + after.Transport - before.Solver - before.Transport
	}
	return &store.Run{
		Problem: j.cell.problem.Name, Method: j.cell.method, Start: j.start + 1,
		Status: result.Status, Message: message, PluginLost: lost,
		Iterations: result.Iterations, Evaluations: result.Evaluations, Gradients: result.Gradients,
		OracleCalls: result.OracleCalls, Pivots: result.Pivots,
		Theta: store.Number(result.Theta), ThetaBound: store.Number(result.Bound), Unverified: result.Unverified,
		Seconds: store.Number((after.Total - before.Total).Seconds()), OracleSeconds: store.Number(oracleTime.Seconds()),
		X0: x0, X: result.X, F: j.cell.inUsersSigns(result.F),
	}
}

func (j job) explain(err error) error {
	return fmt.Errorf("problem %s, step %s, start %d: %w", j.cell.problem.Name, j.cell.method.Step, j.start+1, err)
}
