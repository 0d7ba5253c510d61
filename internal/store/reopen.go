package store

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Reopen reads a folder's record, and calls use while no other condg can write there.
// It first writes the summary and the fronts if a killed run has left none.
func Reopen(ctx context.Context, dir string, use func(*Study) error) error {
	manifest, err := ReadManifest(dir)
	if err != nil {
		return err
	}
	lock, err := os.Open(dir)
	if err != nil {
		return err
	}
	defer lock.Close() //nolint:errcheck // only read
	if lockedByAnother(lock) {
		return fmt.Errorf("another condg is writing to %s; wait for it to end", dir)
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
	notFinite := func(p Point) bool { return slices.ContainsFunc(p.F, func(v float64) bool { return !finite(v) }) }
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

// readLines decodes a file of JSON lines. A crash may have left no file, or a last line without its end.
func readLines[T Run | Trace](ctx context.Context, path string, add func(*T) error) (torn bool, err error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	defer file.Close() //nolint:errcheck // only read
	lines := bufio.NewReaderSize(file, 1<<16)
	for number := 1; ctx.Err() == nil; number++ {
		line, err := lines.ReadBytes('\n')
		last := errors.Is(err, io.EOF)
		if err != nil && !last {
			return false, err
		}
		if len(bytes.TrimSpace(line)) > 0 {
			var value T
			if err = json.Unmarshal(line, &value); err != nil && last {
				return true, nil
			}
			if err == nil {
				err = add(&value)
			}
			if err != nil {
				return false, damaged(path, fmt.Errorf("line %d: %w", number, err))
			}
		}
		if last {
			break
		}
	}
	return false, ctx.Err()
}
