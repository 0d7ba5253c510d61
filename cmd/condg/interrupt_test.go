//go:build unix

package main

import (
	"os"
	"strconv"
	"testing"
)

func TestInterruptKeepsTheFinishedRuns(t *testing.T) {
	for _, oracle := range allOracles() {
		t.Run(oracle, func(t *testing.T) {
			w := newWorkspace(t)
			w.write("config.yaml", "starts: 1000000\nmax_iterations: 50\nproblems: [{builtin: SP1}]\noracles: ["+oracle+"]")
			running := w.start("run")
			w.waitUntil("a run is written", func() bool { return w.readIfThere("results/runs.jsonl") != "" })
			w.check(running.Process.Signal(os.Interrupt))
			output := running.wait(130)

			runs := w.runs("results")
			count := strconv.Itoa(len(runs))
			w.contains(output, "interrupted; "+count+" of 1000000 runs")
			if row := w.table("results/summary.csv")[0]; row["runs"] != count || row["oracle_error"] != "0" {
				t.Errorf("%s runs, but the summary is %v", count, row)
			}
			if len(w.table("results/fronts/SP1.csv")) == 0 {
				t.Error("the front is empty")
			}
		})
	}
}

func TestInterruptKeepsOnlyWholeTraces(t *testing.T) {
	w := newWorkspace(t)
	w.write("config.yaml", "front: true\nproblems: [BK1, {builtin: MHHM2, front: {gap: 1e-9, max_points: 100000}}]")
	running := w.start("run")
	w.waitUntil("a trace has ended", func() bool { return w.exists("results/traces.jsonl") })
	w.check(running.Process.Signal(os.Interrupt))
	w.contains(running.wait(130), "interrupted; 1 of 2 traces")
	if w.front("results/fronts/BK1").Solves != len(w.runs("results")) || w.exists("results/fronts/MHHM2.json") {
		t.Error("a part of the abandoned trace was stored")
	}
}
