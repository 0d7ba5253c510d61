package main

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// goOffline runs the go command in one of the examples, with no network.
func (w *workspace) goOffline(example string, args ...string) {
	w.Helper()
	command := exec.CommandContext(w.Context(), "go", args...)
	command.Dir = filepath.Join("..", "..", "examples", example)
	command.Env = append(os.Environ(), "GOPROXY=off", "GOWORK=off", "GOFLAGS=-mod=readonly -buildvcs=false")
	if output, err := command.CombinedOutput(); err != nil {
		w.Fatalf("go %v in examples/%s: %v\n%s", args, example, err, output)
	}
}

func TestShippedOraclesConform(t *testing.T) {
	for _, name := range append([]string{"native", "gonumlp"}, cPlugins...) {
		t.Run(name, func(t *testing.T) {
			w := newWorkspace(t)
			w.contains(w.condg(0, "oracle", "test", name), "ok    messages over 4 MiB", "ok    shutdown", "PASS")
		})
	}
}

// studyOnExample has the Pareto set 0 ≤ x[1] = x[2] ≤ 1.
const studyOnExample = `
starts: 4
tolerance: 1e-8
oracles: [mine]
plugins: [{name: mine, command: [./mine]}]
problems:
  - name: two
    variables: [{name: x, size: 2, lower: -2, upper: 2}]
    objectives: [{name: a, minimize: "sumsq(x)"}, {name: b, minimize: "sumsq(x - 1)"}]
`

func (w *workspace) studyExample() {
	w.Helper()
	w.write("config.yaml", studyOnExample)
	w.condg(0, "run", "--out", "out")
	runs := w.runs("out")
	if len(runs) != 4 {
		w.Fatalf("%d runs, want 4", len(runs))
	}
	for _, r := range runs {
		if r.Status != "converged" || r.Oracle != "mine" || math.Abs(r.X[0]-r.X[1]) > 1e-3 || math.Abs(r.X[0]-0.5) > 0.501 {
			w.Errorf("not on the Pareto set: %+v", r)
		}
	}
}

func TestPluginInAModuleOfItsOwn(t *testing.T) {
	w := newWorkspace(t)
	w.goOffline("simplex", "test", ".")
	w.goOffline("simplex", "build", quickLink, "-o", filepath.Join(w.dir, "mine"), ".")
	w.contains(w.condg(0, "oracle", "test", "./mine"), "simplex 1.0", "PASS")
	w.studyExample()
}

func TestSpecialPurposePlugin(t *testing.T) {
	w := newWorkspace(t)
	w.goOffline("twobox", "build", quickLink, "-o", filepath.Join(w.dir, "mine"), ".")
	w.studyExample()
	for _, args := range [][]string{{"mine"}, {"--", "./mine", "an argument"}, {"mine", "--config", "config.yaml"}} {
		w.contains(w.condg(0, append([]string{"oracle", "test"}, args...)...), "skip  constraints", "beyond the declared limits", "PASS")
	}
	w.write("config.yaml", studyOnExample+`    constraints: ["sum(x) <= 1"]`)
	w.contains(w.condg(2, "run", "--out", "refused"), "takes only bounds")
}

func TestOracleTestExitStatus(t *testing.T) {
	w := newWorkspace(t)
	w.contains(w.condg(1, "oracle", "test", "native", "--timeout", "1ns"), "FAIL", "smallest failing subproblem")
	w.contains(w.condg(2, "oracle", "test", "absent"), "condg-oracle-absent")
	w.contains(w.condg(2, "oracle", "test", "./absent"), "cannot start")
	w.contains(w.condg(2, "oracle", "test", "--", condgPath, "--version"), "cannot start")
	w.contains(w.condg(2, "oracle", "test"), "missing")
}
