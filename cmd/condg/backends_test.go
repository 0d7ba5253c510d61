package main

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

const smallStudy = `starts: 2
variants: [vanilla]
max_iterations: 3
oracles: [native, gonumlp]
replay: {calls: 6, repeats: 1}
problems:
  - {name: "=<b>3", builtin: JOS1, size: 3}
  - {name: "=<b>300", builtin: JOS1, size: 300}
`

func TestRunStoresTheReplayAndReportRedrawsIt(t *testing.T) {
	w := newWorkspace(t)
	w.write("config.yaml", smallStudy)
	w.contains(w.condg(0, "check"), "is valid")
	w.contains(w.condg(0, "run"), "same subproblems", "gonumlp: skipped", "at most 199 variables")
	rows := w.table("results/backends.csv")
	if len(rows) != 4 || rows[3]["skipped"] != "true" || rows[3]["warm_seconds"] != "" || rows[0]["problem"] != "'=<b>3" {
		t.Fatalf("rows %v", rows)
	}
	for _, row := range rows[:3] {
		if row["checked"] != "12" || row["errors"] != "0" || row["rejected"] != "0" || w.number(row["disagreement"]) > 1e-7 ||
			!(w.number(row["cold_seconds"]) > 0) || (w.number(row["transport_seconds"]) > 0) != (row["oracle"] == "gonumlp") {
			t.Errorf("row %v", row)
		}
	}
	if runs := len(w.runs("results")); runs != 6 {
		t.Errorf("%d runs, want 2 for each oracle that takes its problem", runs)
	}

	w.check(os.Remove(filepath.Join(w.dir, "results/report.html")))
	w.check(os.RemoveAll(filepath.Join(w.dir, "results/figures")))
	w.condg(0, "report", "results")
	w.contains(w.read("results/report.html"), "Backends on the same subproblems", "0 of 36 calls failed", "=&lt;b&gt;300")
	w.contains(w.read("results/figures/backends-1-warm.svg"), "native", "gonumlp")

	w.condg(0, "run", "--set", "replay=false", "--set", "oracles=native")
	if w.exists("results/backends.json") || !w.exists("results/previous-1/backends.json") || !w.exists("results/previous-1/backends.csv") {
		t.Error("the earlier replay was not moved aside with its runs")
	}
}

func TestBackendsCommand(t *testing.T) {
	w := newWorkspace(t)
	w.write("config.yaml", "{problems: [BK1, {builtin: SP1, front: true}], oracles: [auto, native, gonumlp]}")
	w.contains(w.condg(0, "backends"), "Transport", "BK1", "SP1")
	w.write("out.csv", w.condg(0, "backends", "--csv", "--set", "replay.calls=7"))
	if rows := w.table("out.csv"); len(rows) != 4 || rows[3]["calls"] != "7" || w.exists("results") {
		t.Errorf("rows %v", rows)
	}
	w.contains(w.condg(2, "backends", "--set", "replay.cals=7"), "did you mean")
	w.write("large.yaml", "{problems: {builtin: JOS1, size: 300}, oracles: gonumlp}")
	w.contains(w.condg(2, "backends", "large.yaml"), "large.yaml:1:", "at most 199 variables")
}

func TestAutoTakesASparseBackendOnlyIfOneWorks(t *testing.T) {
	w := newWorkspace(t)
	w.write("config.yaml", `starts: 1
max_iterations: 0
problems:
  variables: {name: x, size: 320, lower: -1, upper: 1}
  objectives: {minimize: "sumsq(x) + norm1(x[2:320] - x[1:319])"}
`)
	expect := func(checked, ran string) {
		t.Helper()
		w.contains(w.condg(0, "check"), checked+" (chosen by auto)")
		w.condg(0, "run")
		w.contains(w.read("results/manifest.json"), `"auto_oracle": "`+ran+`"`)
		if got := w.runs("results")[0].Oracle; got != ran {
			t.Errorf("ran on %s, want %s", got, ran)
		}
	}
	if len(cPlugins) > 0 {
		expect(slices.Min(cPlugins), slices.Min(cPlugins))
	}
	w.path = w.dir
	expect("native", "native")
	w.write("condg-oracle-clp", "#!/bin/sh\nexit 1\n")
	w.check(os.Chmod(filepath.Join(w.dir, "condg-oracle-clp"), 0o755))
	expect("clp", "native")
}

func TestBackendsExample(t *testing.T) {
	if len(cPlugins) < 2 {
		t.Skip("it needs the build tags glpk and clp")
	}
	w := newWorkspace(t)
	w.condg(0, "run", fromRoot(t, "examples/backends.yaml"),
		"--set", "starts=1", "--set", "max_iterations=1", "--set", "variants=vanilla", "--set", "replay={calls: 2, seconds: 1e-6}")
	rows := w.table("results/backends.csv")
	if len(rows) < 50 {
		t.Errorf("only %d rows", len(rows))
	}
	for _, row := range rows {
		if row["skipped"] == "true" && row["oracle"] == "gonumlp" {
			continue
		}
		if row["checked"] != "4" || row["errors"] != "0" || row["rejected"] != "0" || w.number(row["disagreement"]) > 1e-7 {
			t.Errorf("row %v", row)
		}
	}
}
