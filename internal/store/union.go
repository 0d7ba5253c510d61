package store

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// Union gathers the shards of one study. It tallies their lines and notes
// where each lies, so that they can be copied unchanged in the grid's order.
type Union struct {
	Manifest *Manifest
	Replays  []Replay

	// record's spans are in the files of the shard that each job falls to.
	record *record
	shards int
	// sources holds, by its name, every shard's file of runs and of traces.
	sources map[string][]source
}

// Lack is what a shard has yet to finish.
type Lack struct{ Runs, Traces, Replays int }

// NewUnion starts the whole study of which the manifest describes a shard.
func NewUnion(part *Manifest) *Union {
	whole, count := *part, part.Shard.Count
	whole.Shard = nil
	return &Union{
		Manifest: &whole, record: newRecord(&whole), shards: count,
		sources: map[string][]source{RunsFile: make([]source, count), TracesFile: make([]source, count)},
	}
}

// Add reads a shard of the union's study, and changes nothing in its folder.
// A union is fit to be written once each shard was added once, and lacked nothing.
func (u *Union) Add(ctx context.Context, dir string, index int) (Lack, error) {
	part := *u.Manifest
	part.Shard = &Shard{index, u.shards}
	r := shardReader{&record{tally: u.record.tally, ledger: u.record.ledger, solves: map[*account]*storedSolves{}}, map[*account]Share{}}
	for _, a := range r.ledger.accounts {
		r.shares[a] = part.Share(a.problem, a.method)
	}
	runs, traces := newSource(dir, RunsFile), newSource(dir, TracesFile)
	u.sources[RunsFile][index-1], u.sources[TracesFile][index-1] = runs, traces
	if _, err := scanLines(ctx, runs.path, r.addRun); err != nil {
		return Lack{}, err
	}
	if _, err := scanLines(ctx, traces.path, r.addTrace); err != nil {
		return Lack{}, err
	}
	lack := r.lack()
	var err error
	if part.Shard.Replays() && part.config().Replay != nil {
		lack.Replays, err = u.addReplays(dir)
	}
	return lack, err
}

func (u *Union) addReplays(dir string) (lacking int, err error) {
	u.Replays, err = ReadReplays(dir)
	for _, problem := range u.Manifest.Problems {
		if !slices.ContainsFunc(u.Replays, func(r Replay) bool { return r.Problem == problem.Name }) {
			lacking++
		}
	}
	return lacking, err
}

// shardReader admits only the lines that fall to one shard. Unlike a resume,
// it keeps every failed run, since a plugin may die on each attempt.
type shardReader struct {
	*record
	shares map[*account]Share
}

func (r shardReader) addRun(run *Run, at span) error {
	a, err := r.ledger.account(run.Problem, run.Method)
	switch {
	case err != nil:
		return err
	case !slices.Contains(statuses(), run.Status):
		return fmt.Errorf("%q is no status", run.Status)
	case a.problem.Front != nil:
		r.addSolve(a, run, at)
		return nil
	}
	if _, own := r.shares[a].Find(run.Start); !own {
		return fmt.Errorf("start %d of %q does not belong to this shard", run.Start, run.Problem)
	}
	return cmp.Or(a.enterRun(run.Start, at), r.tally.Add(run))
}

// addTrace passes over a trace that lacks some of its solves, so that it counts as unfinished.
func (r shardReader) addTrace(trace *Trace, at span) error {
	a, err := r.ledger.account(trace.Problem, trace.Method)
	if err != nil {
		return err
	}
	if r.shares[a].Count == 0 {
		return fmt.Errorf("the trace of %q does not belong to this shard", trace.Problem)
	}
	solves := cmp.Or(r.solves[a], &storedSolves{})
	if len(solves.runs) != trace.Solves {
		return nil
	}
	return cmp.Or(a.enterTrace(solves.at, at), r.tally.addSolves(solves.runs), r.tally.addStoredTrace(trace))
}

func (r shardReader) lack() (lack Lack) {
	for a, share := range r.shares {
		for k := range share.Count {
			switch {
			case a.has(share.Start(k)):
			case a.problem.Front != nil:
				lack.Traces++
			default:
				lack.Runs++
			}
		}
	}
	return lack
}
