package store

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/condg/condg/internal/linear"
)

// Reopen reads a folder's record, and calls use while no other condg can write there.
// It first writes the summary and the fronts if a killed run has left none.
func Reopen(ctx context.Context, dir string, use func(*Study) error) error {
	if _, err := ReadManifest(dir); err != nil {
		return err
	}
	release, err := lockFolder(dir)
	if err != nil {
		return err
	}
	defer release()
	if isFolder(filepath.Join(dir, readyFolder)) {
		if err := finishRewrite(dir); err != nil {
			return err
		}
	}
	// Only under the lock is the manifest sure to go with the lines.
	manifest, err := ReadManifest(dir)
	if err != nil {
		return err
	}
	tally := NewTally(manifest)
	torn, err := tally.read(ctx, dir)
	if err != nil {
		return err
	}
	var rows []Row
	if _, err = os.Stat(filepath.Join(dir, SummaryFile)); err == nil {
		rows, err = tally.Rows()
	} else {
		rows, err = tally.Write(dir)
	}
	if err != nil {
		return err
	}
	study := tally.study(dir, rows)
	study.Torn = torn
	return use(study)
}

// read takes the traces first, because a solve counts only if its trace was stored.
func (t *Tally) read(ctx context.Context, dir string) (torn []string, err error) {
	tornTrace, err := readLines(ctx, filepath.Join(dir, TracesFile), t.addStoredTrace)
	if err != nil {
		return nil, err
	}
	if tornTrace {
		torn = append(torn, TracesFile)
	}
	tornRun, err := readLines(ctx, filepath.Join(dir, RunsFile), t.addStoredRun)
	if tornRun {
		torn = append(torn, RunsFile)
	}
	return torn, err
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

func (t *Tally) addStoredRun(run *Run) error {
	if c := t.byName[cellName{run.Problem, run.Method}]; c != nil && c.row.Traced && c.row.Front == nil {
		return nil
	}
	return t.Add(run)
}
