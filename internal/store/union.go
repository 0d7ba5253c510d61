package store

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Union gathers the shards of one study. It tallies their lines and notes
// where each is, so that Write can copy them unchanged in the grid's order.
type Union struct {
	Manifest *Manifest
	Replays  []Replay
	// Seconds is the time of all runs together, without the traces.
	Seconds float64

	tally        *Tally
	order        map[*cell]int32
	runs, traces splice
}

// Lack is what a shard has yet to finish.
type Lack struct{ Runs, Traces, Replays int }

// NewUnion starts the whole study of which the manifest describes a shard.
func NewUnion(part *Manifest) *Union {
	whole := *part
	whole.Shard = nil
	u := &Union{Manifest: &whole, tally: NewTally(&whole), order: map[*cell]int32{}}
	for k, c := range u.tally.cells {
		u.order[c] = int32(k)
	}
	return u
}

// Add reads a shard of the union's study, and changes nothing in its folder.
// A union is fit to be written once each shard was added once, and lacked nothing.
func (u *Union) Add(ctx context.Context, dir string, shard Shard) (lack Lack, err error) {
	part := *u.Manifest
	part.Shard = &shard
	r := shardReader{Union: u, shares: map[*cell]Share{}, solves: map[*cell]int{}}
	for _, c := range u.tally.cells {
		r.shares[c] = part.Share(c.problem, c.row.Method)
	}
	traces, err := scan(ctx, filepath.Join(dir, TracesFile), r.addTrace)
	if err != nil {
		return lack, err
	}
	runs, err := scan(ctx, filepath.Join(dir, RunsFile), r.addRun)
	if err != nil {
		return lack, err
	}
	u.runs.sources, u.traces.sources = append(u.runs.sources, runs), append(u.traces.sources, traces)
	if lack, err = r.lack(runs, traces); err != nil || !shard.Replays() || u.Manifest.config().Replay == nil {
		return lack, err
	}
	u.Replays, err = ReadReplays(dir)
	for _, problem := range u.Manifest.Problems {
		if !slices.ContainsFunc(u.Replays, func(r Replay) bool { return r.Problem == problem.Name }) {
			lack.Replays++
		}
	}
	return lack, err
}

// shardReader admits only the lines that fall to one shard.
type shardReader struct {
	*Union
	shares map[*cell]Share
	// solves counts the solves of each stored trace.
	solves map[*cell]int
}

func (r *shardReader) addTrace(trace *Trace) (*piece, error) {
	c, err := r.tally.cell(trace.Problem, trace.Method)
	if err != nil {
		return nil, err
	}
	if r.shares[c].Count == 0 {
		return nil, fmt.Errorf("the trace of %q belongs to another shard", trace.Problem)
	}
	r.solves[c] = trace.Solves
	return &piece{cell: r.order[c], start: 1}, r.tally.addStoredTrace(trace)
}

func (r *shardReader) addRun(run *Run) (*piece, error) {
	c, err := r.tally.cell(run.Problem, run.Method)
	if err != nil {
		return nil, err
	}
	if _, stored := r.solves[c]; c.row.Traced && !stored {
		return nil, nil
	}
	if _, own := r.shares[c].Find(run.Start); !own && !c.row.Traced {
		return nil, fmt.Errorf("start %d of %q does not belong to this shard", run.Start, run.Problem)
	}
	if !c.row.Traced && finite(float64(run.Seconds)) {
		r.Seconds += float64(run.Seconds)
	}
	return &piece{cell: r.order[c], start: run.Start}, r.tally.Add(run)
}

func (r *shardReader) lack(runs, traces *source) (lack Lack, err error) {
	if _, err := r.count(traces); err != nil {
		return lack, err
	}
	found, err := r.count(runs)
	if err != nil {
		return lack, err
	}
	for k, c := range r.tally.cells {
		switch solves, stored := r.solves[c]; {
		case !c.row.Traced:
			lack.Runs += r.shares[c].Count - found[k]
		case !stored:
			lack.Traces += r.shares[c].Count
		case solves != found[k]:
			return lack, damaged(runs.path, fmt.Errorf("it has %d of the %d solves of the trace of %q", found[k], solves, c.row.Problem))
		}
	}
	return lack, nil
}

// count returns the number of lines of each cell, and refuses repeated ones.
func (r *shardReader) count(file *source) ([]int, error) {
	found := make([]int, len(r.tally.cells))
	pieces := inGridOrder(file)
	for k, p := range pieces {
		if k > 0 && comparePieces(pieces[k-1], p) == 0 {
			row := r.tally.cells[p.cell].row
			return nil, damaged(file.path, fmt.Errorf("it has start %d of %q (%s) twice", p.start, row.Problem, row.label()))
		}
		found[p.cell]++
	}
	return found, nil
}

// scan notes where the lines are for which add returns a piece. A crash may have left no file, or a torn last line.
func scan[T Run | Trace](ctx context.Context, path string, add func(*T) (*piece, error)) (*source, error) {
	found := &source{path: path}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return found, nil
	}
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	lines := bufio.NewReaderSize(file, 1<<16)
	var next int64
	for number, last := 1, false; !last && ctx.Err() == nil; number++ {
		line, err := lines.ReadBytes('\n')
		if last = errors.Is(err, io.EOF); err != nil && !last {
			return nil, err
		}
		from := next
		next += int64(len(line))
		if line = bytes.TrimRight(line, " \t\r\n"); len(line) == 0 || last && !json.Valid(line) {
			continue
		}
		var value T
		var p *piece
		if err = json.Unmarshal(line, &value); err == nil {
			p, err = add(&value)
		}
		if err != nil {
			return nil, damaged(path, fmt.Errorf("line %d: %w", number, err))
		}
		if p != nil {
			p.from, p.size, p.checksum = from, int64(len(line)), crc32.ChecksumIEEE(line)
			found.pieces = append(found.pieces, *p)
		}
	}
	return found, ctx.Err()
}
