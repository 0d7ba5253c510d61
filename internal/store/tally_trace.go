package store

import (
	"fmt"
	"math"
	"slices"

	"github.com/condg/condg/internal/linear"
)

// AddTrace counts a finished trace. Its solves are added as runs.
func (t *Tally) AddTrace(trace *Trace) error {
	c, err := t.cell(trace.Problem, trace.Method)
	if err != nil {
		return err
	}
	m, n := len(c.problem.Objectives), c.problem.Dimension()
	misfit := func(p Point) bool { return len(p.F) != m || len(p.X) != n }
	if c.problem.Front == nil || len(trace.Rows) != trace.Points || slices.ContainsFunc(trace.Rows, misfit) {
		return fmt.Errorf("the trace of %q does not match the manifest", trace.Problem)
	}
	// Only the best trace's points are kept.
	front := trace.Front
	front.Weights, front.Cuts = nil, nil
	c.row.Front = &front
	if best := t.best[c.problem]; best == nil || c.problem.outranks(&trace.Front, &best.Front) {
		t.best[c.problem] = trace
	}
	return nil
}

func (t *Tally) addStoredTrace(trace *Trace) error {
	c, err := t.cell(trace.Problem, trace.Method)
	if err != nil {
		return err
	}
	notFinite := func(p Point) bool { return linear.FirstNonFinite(p.F) >= 0 }
	if !trace.fits(len(c.problem.Objectives)) || slices.ContainsFunc(trace.Rows, notFinite) {
		return fmt.Errorf("the trace of %q does not match its objectives", trace.Problem)
	}
	return t.AddTrace(trace)
}

func (t *Tally) addSolves(solves []Run) error {
	for k := range solves {
		if err := t.Add(&solves[k]); err != nil {
			return err
		}
	}
	return nil
}

// outranks breaks ties by the grid's order, so that the order of arrival does not matter.
func (p *Problem) outranks(a, b *Front) bool {
	if order := compareFronts(a, b); order != 0 {
		return order < 0
	}
	return slices.Index(p.Methods, a.Method) < slices.Index(p.Methods, b.Method)
}

// completeTraced fills in what a traced problem's row takes from the traces.
func (t *Tally) completeTraced(row *Row, problem *Problem) {
	row.Starts = row.Runs
	if row.Front == nil {
		return
	}
	best := t.best[problem]
	row.FrontPoints, row.Best = row.Front.Points, best.Method == row.Method
	if best.Convex == Withdrawn && row.Front.Convex != Withdrawn {
		voided := *row.Front
		voided.Certified, voided.Gap, voided.Convex, voided.Note = false, Number(math.NaN()), Withdrawn, best.Note
		row.Front = &voided
	}
}
