package store

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// UnionFolder is a folder that is locked for a union, and holds nothing that writing it would destroy.
type UnionFolder struct {
	// Dir is the folder, and Aside is where its earlier results went, if it had any.
	Dir, Aside string

	union    *Union
	manifest []byte
	release  func()
}

// Claim makes room in dir, which must be new, empty or a result folder.
// What a merge of the same shards left there, finished or not, stays to be replaced.
func (u *Union) Claim(ctx context.Context, dir string) (*UnionFolder, error) {
	text, err := json.MarshalIndent(u.Manifest, "", "  ")
	if err != nil {
		return nil, fmt.Errorf("encoding the manifest: %w", err)
	}
	u.runs.arrange()
	u.traces.arrange()
	f := &UnionFolder{Dir: filepath.Clean(dir), union: u, manifest: append(text, '\n')}
	if f.release, err = claimFolder(f.Dir); err != nil {
		return nil, err
	}
	if err = finishRewrite(f.Dir); err == nil && (isFolder(f.path(movingFolder)) || !f.losesNothing(ctx)) {
		if err = ctx.Err(); err == nil {
			f.Aside, err = moveAside(f.Dir)
		}
	}
	if err != nil {
		f.release()
		return nil, err
	}
	return f, nil
}

func (f *UnionFolder) path(name string) string { return filepath.Join(f.Dir, name) }

func (f *UnionFolder) losesNothing(ctx context.Context) bool {
	manifest, err := os.ReadFile(f.path(ManifestFile))
	if err != nil || !bytes.Equal(manifest, f.manifest) {
		return false
	}
	replays, err := ReadReplays(f.Dir)
	return err == nil && (replays == nil || bytes.Equal(compact(replays), compact(f.union.Replays))) &&
		f.union.runs.keeps(ctx, f.path(RunsFile)) && f.union.traces.keeps(ctx, f.path(TracesFile))
}

// Finish writes the results, calls report while the folder is still locked, and releases it.
func (f *UnionFolder) Finish(ctx context.Context, report func(*Study)) (rows []Row, err error) {
	if err = f.writeRecord(ctx); err == nil {
		f.union.runs, f.union.traces, f.union.order = splice{}, splice{}, nil
		rows, err = f.union.tally.Write(f.Dir)
	}
	if err == nil {
		report(f.union.tally.study(f.Dir, rows))
	}
	f.release()
	return rows, err
}

// writeRecord leaves an unfinished study wherever it is cut off: each file
// appears whole, and the traces, which vouch for their solves, after the runs.
func (f *UnionFolder) writeRecord(ctx context.Context) error {
	if err := Replace(f.path(ManifestFile), f.manifest); err != nil {
		return err
	}
	if len(f.union.Replays) > 0 {
		if err := WriteReplays(f.Dir, f.union.Replays); err != nil {
			return err
		}
	}
	if err := f.writeLines(ctx, RunsFile, &f.union.runs); err != nil || f.union.traces.size == 0 {
		return err
	}
	return f.writeLines(ctx, TracesFile, &f.union.traces)
}

func (f *UnionFolder) writeLines(ctx context.Context, name string, lines *splice) error {
	draft := f.path(unfinishedFile)
	if err := os.Remove(draft); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	file, err := createNew(draft)
	if err != nil {
		return fmt.Errorf("writing %s: %w", f.path(name), err)
	}
	if err = lines.copyTo(ctx, file); err == nil {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(fmt.Errorf("writing %s: %w", f.path(name), err), os.Remove(draft))
	}
	return os.Rename(draft, f.path(name))
}
