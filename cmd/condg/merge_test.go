//go:build linux

package main

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const mergedStudy = `starts: 7
steps: [adaptive, armijo]
problems:
  - BK1
  - {builtin: SP1, front: {gap: 1e-2}}
  - name: fit
    variables: [{name: x, size: 2, lower: 0, upper: 1}]
    data: [{name: a, file: a.csv}]
    objectives: [{name: loss, minimize: "sumsq(x - a)"}, {name: gain, maximize: "-sumsq(x)"}]
`

// runParts runs each shard into the folder of its number, and returns the arguments of their merge.
func (w *workspace) runParts(count int, args ...string) []string {
	w.Helper()
	merge := []string{"merge", "--out", "merged"}
	for i := count; i >= 1; i-- {
		w.condg(0, append([]string{"run", "--shard", fmt.Sprintf("%d/%d", i, count), "--out", fmt.Sprint("s", i)}, args...)...)
		merge = append(merge, fmt.Sprint("s", i))
	}
	return merge
}

func newMergeWorkspace(t *testing.T) *workspace {
	w := newWorkspace(t)
	w.write("config.yaml", mergedStudy)
	w.write("a.csv", "0.5\n0.25\n")
	return w
}

// filesUnder returns the content of every file by its path in the folder.
func (w *workspace) filesUnder(folder string) map[string]string {
	w.Helper()
	files := map[string]string{}
	w.check(fs.WalkDir(os.DirFS(filepath.Join(w.dir, folder)), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			files[path] = w.read(folder + "/" + path)
		}
		return err
	}))
	return files
}

func (w *workspace) mergedEquals(single string) {
	w.Helper()
	w.sameStudy("merged", single)
	got, want := w.filesUnder("merged"), w.filesUnder(single)
	if a, b := slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)); !slices.Equal(a, b) {
		w.Errorf("the files are %v, want %v", a, b)
	}
	created := regexp.MustCompile(`"created": "[^"]*"`)
	if a, b := created.ReplaceAllString(got["manifest.json"], ""), created.ReplaceAllString(want["manifest.json"], ""); a != b {
		w.Errorf("the manifest is\n%s\nwant\n%s", a, b)
	}
}

func TestMergeEqualsTheSingleRun(t *testing.T) {
	// With nine shards, some have nothing to do for a method.
	for _, count := range []int{1, 3, 9} {
		t.Run(fmt.Sprint(count), func(t *testing.T) {
			w := newMergeWorkspace(t)
			single := w.condg(0, "run")
			merge := w.runParts(count)
			input := w.filesUnder("s1")
			times := regexp.MustCompile(`([\d.]+ m?s|all)\b|\s+`)
			table, _, _ := strings.Cut(single, "Report:")
			w.contains(times.ReplaceAllString(w.condg(0, merge...), ""), times.ReplaceAllString(table, ""))
			w.mergedEquals("results")
			if !maps.Equal(input, w.filesUnder("s1")) {
				t.Error("an input changed")
			}
			w.contains(w.condg(0, "pick", "merged", "--problem", "SP1", "--json"), w.condg(0, "pick", "results", "--problem", "SP1", "--json"))

			first := w.filesUnder("merged")
			slices.Reverse(merge[3:])
			w.condg(0, merge...)
			w.mergedEquals("results")
			w.condg(0, "run", "--out", "merged")
			if w.exists("merged/previous-1") || w.read("merged/runs.jsonl") != first["runs.jsonl"] || w.read("merged/traces.jsonl") != first["traces.jsonl"] {
				t.Error("merging or running again changed the record")
			}
		})
	}
}

func TestMergeCarriesTheReplay(t *testing.T) {
	w := newWorkspace(t)
	w.write("config.yaml", smallStudy)
	merge := w.runParts(2)
	w.contains(w.condg(0, merge...), "same subproblems")
	w.contains(w.read("merged/report.html"), "Backends on the same subproblems")
	if w.condg(0, merge...); w.read("merged/backends.json") != w.read("s1/backends.json") || w.exists("merged/previous-1") {
		t.Error("the replay is not that of the first shard")
	}
	w.remove("s1/backends.json")
	w.contains(w.condg(2, merge...), "s1 (shard 1/2) is unfinished and lacks 2 backend replays")
}

func TestMergeReportsEveryFaultTogether(t *testing.T) {
	w := newWorkspace(t)
	const config = "starts: 24\nproblems: [{name: p, variables: {name: x, lower: 0, upper: 1}, data: {name: a, file: a.csv}, objectives: {name: f, minimize: (x-a)^2}}]"
	w.write("config.yaml", config)
	w.write("a.csv", "0.5")
	for _, args := range []string{
		"s1 --shard 1/6", "copy --shard 1/6", "s2 --shard 2/6", "it's --shard 3/6", "twice --shard 4/6", "whole", "eighth --shard 5/8",
		"seed --shard 5/6 --set seed=9", "starts --shard 5/6 --set starts=30", "tolerance --shard 5/6 --set tolerance=1e-2",
	} {
		w.condg(0, strings.Fields("run --out "+args)...)
	}
	w.write("a.csv", "0.6")
	w.condg(0, "run", "--out", "data", "--shard", "5/6")
	lines := slices.Collect(strings.Lines(w.read("it's/runs.jsonl")))
	w.write("it's/runs.jsonl", lines[0]+lines[1][:40])
	lines = slices.Collect(strings.Lines(w.read("twice/runs.jsonl")))
	w.write("twice/runs.jsonl", lines[0]+lines[0]+lines[2]+lines[3])
	w.write("newer/manifest.json", `{"format": "condg-results", "format_version": 99}`)
	w.write("notes/a.txt", "")
	w.write("build/manifest.json", strings.Replace(w.read("s2/manifest.json"), `"platform": "`, `"platform": "other-`, 1))

	args := "merge --out merged seed s1 copy s2 ./s2/ it's twice whole eighth starts tolerance data newer build notes absent a.csv"
	w.contains(w.condg(2, strings.Fields(args)...),
		"shards 5/6 and 6/6 are missing", "shard 1/6 is repeated, in s1 and copy", "repeated, as s2 and ./s2/",
		"it's (shard 3/6) is unfinished and lacks 3 runs", `condg run config.yaml --shard 3/6 --out 'it'\''s'`,
		filepath.Join("twice", "runs.jsonl")+" is damaged", "whole is not a shard", "eighth (shard 5/8) is foreign", "one of 8 shards, not of 6",
		"seed (shard 5/6) is foreign", "seed is 9, not 1", "starts (shard 5/6) is foreign", "starts is 30, not 24",
		"tolerance (shard 5/6) is foreign", "data (shard 5/6) is foreign", "a.csv has changed", "format version 99",
		"build (shard 2/6) is foreign", "notes is not a result folder", "absent is not a result folder", "a.csv is not a result folder")
	w.write("s2/runs.jsonl", w.read("s1/runs.jsonl"))
	w.contains(w.condg(2, "merge", "s2", "--out", "merged"), "does not belong to this shard")
	if w.exists("merged") {
		t.Error("a refused merge made its folder")
	}
}

func TestMergeTakesAShardOnceItIsResumed(t *testing.T) {
	w := newMergeWorkspace(t)
	sets := []string{"--set", "starts=8", "--set", `problems.BK1.name="it's $HOME"`}
	w.condg(0, append([]string{"run"}, sets...)...)
	merge := w.runParts(2, sets...)
	// Other options for the same study leave a shard one of its own.
	w.condg(0, append([]string{"run", "--shard", "2/2", "--out", "s2", "--set", "seed=1"}, sets...)...)
	w.remove("s2/traces.jsonl")
	refusal := w.condg(2, merge...)
	w.contains(refusal, "s2 (shard 2/2) is unfinished and lacks 1 trace")
	_, command, _ := strings.Cut(refusal, ": condg ")
	w.contains(command, "--set seed=1 --set starts=8")
	w.contains(w.underShell(0, `"$0" `+command), "Resuming s2", "1 trace left")
	w.condg(0, merge...)
	w.mergedEquals("results")
}

func TestMergeRefusesAShardThatIsBeingWritten(t *testing.T) {
	w := newWorkspace(t)
	w.write("config.yaml", "starts: 1000000\nsteps: [diminishing]\nvariants: [vanilla]\ntolerance: 1e-12\nproblems: [SP1]")
	running := w.start("run", "--shard", "1/1", "--workers", "1")
	w.waitUntil("the shard has begun", func() bool { return w.exists("results/runs.jsonl") })
	w.contains(w.condg(2, "merge", "results", "--out", "merged"), "results (shard 1/1) is still being written")
	w.check(running.Process.Kill())
	_ = running.Wait()
	w.contains(w.condg(2, "merge", "results", "--out", "merged"), "is unfinished")
}

func TestMergeDestroysNothing(t *testing.T) {
	w := newWorkspace(t)
	w.write("config.yaml", "starts: 6\nproblems: [BK1]")
	merge := w.runParts(2)
	w.write("notes/a.txt", "mine")
	before := w.filesUnder(".")
	for out, refusal := range map[string]string{
		"s1": "one of the inputs", "s2/../s2/": "one of the inputs", "s1/new/deep": "one of the inputs",
		"notes": "not condg's results", "notes/a.txt": "a.txt", "": "--out is empty",
	} {
		w.contains(w.condg(2, "merge", "s1", "s2", "--out", out), refusal)
	}
	w.contains(w.condg(2, "merge", "s1", "s2"), "--out is missing")
	if !maps.Equal(before, w.filesUnder(".")) {
		t.Error("a refused merge changed a file")
	}

	w.condg(0, "run", "--out", "merged")
	earlier := w.read("merged/runs.jsonl")
	w.contains(w.condg(0, merge...), "previous-1")
	if w.read("merged/previous-1/runs.jsonl") != earlier {
		t.Error("the earlier runs are lost")
	}

	// This is what a merge leaves if it is killed while it copies the runs.
	whole := w.read("merged/runs.jsonl")
	w.remove("merged/runs.jsonl", "merged/summary.csv", "merged/fronts", "merged/report.html")
	w.write("merged/.condg-unfinished", whole[:100])
	if w.condg(0, merge...); w.read("merged/runs.jsonl") != whole || w.exists("merged/previous-2") {
		t.Error("the second merge did not complete the first")
	}
}

func TestMergeOfFailedRunsFails(t *testing.T) {
	w := newWorkspace(t)
	w.write("config.yaml", `problems: [{name: entropy, variables: {name: x, size: 2, lower: 0, upper: 1},
  objectives: {name: f, minimize: "sum(x*log(x))"}, start_points: [[1, 0], [0, 1]]}]`)
	w.condg(1, "run", "--shard", "1/2", "--out", "s1")
	w.condg(1, "run", "--shard", "2/2", "--out", "s2")
	w.contains(w.condg(1, "merge", "s2", "s1", "--out", "merged", "-q"), "2 of 2 runs failed", "evaluation_error in 2 runs", "start 1:")
	if len(w.runs("merged")) != 2 || !w.exists("merged/report.html") {
		t.Error("the merged results are incomplete")
	}
}

func TestMergeReadsMoreShardsThanItMayOpenFiles(t *testing.T) {
	w := newWorkspace(t)
	w.write("config.yaml", "starts: 50\nproblems: [BK1]")
	w.condg(0, "run")
	merge := w.runParts(40)
	for _, shard := range merge[3:] {
		dir := filepath.Join(w.dir, shard)
		w.check(os.Chmod(dir, 0o555))
		t.Cleanup(func() { w.check(os.Chmod(dir, 0o777)) })
	}
	w.underShell(0, `ulimit -n 24 && exec "$0" "$@"`, merge...)
	w.mergedEquals("results")
}
