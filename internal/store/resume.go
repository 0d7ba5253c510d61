package store

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// Kept counts the earlier results that a study goes on from.
type Kept struct {
	Runs, Traces int
	// LeftRuns and LeftTraces are still to do. Retried of those had failed because their plugin was lost.
	LeftRuns, LeftTraces, Retried int
	// Program is the other build of condg that computed them all, if it was another.
	Program *Program
}

// Complete says that no run or trace is left.
func (k *Kept) Complete() bool { return k.LeftRuns+k.LeftTraces == 0 }

// Resume is Create, except that it goes on from the results in dir if all of them belong to the manifest's study.
// It changes nothing in a folder whose record is damaged.
func Resume(ctx context.Context, dir string, manifest *Manifest) (*Writer, error) {
	return openWriter(dir, func(w *Writer) error {
		if !exists(filepath.Join(w.Dir, ManifestFile)) || isFolder(filepath.Join(w.Dir, movingFolder)) {
			return w.begin(manifest)
		}
		earlier, err := ReadManifest(w.Dir)
		if err != nil {
			return err
		}
		return w.resume(ctx, earlier, manifest)
	})
}

func (w *Writer) resume(ctx context.Context, earlier, manifest *Manifest) error {
	changes := Compare(earlier, manifest)
	grown := slices.ContainsFunc(changes, func(d Difference) bool { return d.Kind == Added })
	w.Changes = slices.DeleteFunc(changes, func(d Difference) bool { return d.Kind == Added })
	rebuilt := len(w.Changes) > 0
	if slices.ContainsFunc(w.Changes, func(d Difference) bool { return d.Kind != Rebuilt || grown }) {
		return w.begin(manifest)
	}
	stored := newRecord(manifest)
	relabelled := stored.ledger.adoptLabels(earlier, manifest)
	if err := stored.read(ctx, w.Dir); err != nil {
		return err
	}
	kept := stored.count()
	if rebuilt {
		// Another build may give other numbers, so it may only redraw.
		if !kept.Complete() {
			return w.begin(manifest)
		}
		kept.Program, manifest.Program, manifest.Oracles = &earlier.Program, earlier.Program, earlier.Oracles
	}
	manifest.Created = earlier.Created
	if grown || !kept.Complete() || !slices.EqualFunc(earlier.Problems, manifest.Problems, func(a, b Problem) bool { return a.File == b.File }) {
		if err := removeDerived(w.Dir, earlier); err != nil {
			return err
		}
	}
	if err := stored.repair(ctx, w.Dir, relabelled); err != nil {
		return err
	}
	w.Changes, w.Kept, w.tally, w.ledger = nil, kept, stored.tally, stored.ledger
	return nil
}

// repair leaves in dir the record's manifest and only the lines that count.
func (r *record) repair(ctx context.Context, dir string, relabelled bool) error {
	manifest := r.tally.manifest
	text, err := manifest.encode()
	if err != nil {
		return err
	}
	scattered := relabelled
	for _, file := range []string{RunsFile, TracesFile} {
		extent := r.ledger.extent(file)
		if err := cutLog(filepath.Join(dir, file), extent.end); err != nil {
			return err
		}
		scattered = scattered || extent.length != extent.end
	}
	if !scattered {
		path := filepath.Join(dir, ManifestFile)
		if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, text) {
			return nil
		}
		return writeDurably(path, writing(text))
	}
	if err := r.ledger.rewrite(dir, text); err != nil {
		return fmt.Errorf("tidying %s: %w", dir, err)
	}
	*r = *newRecord(manifest)
	return r.read(ctx, dir)
}
