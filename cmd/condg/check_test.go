package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/condg/condg/schema"
)

func TestCheckShowsTheProblemAndStartsNothing(t *testing.T) {
	w := newWorkspace(t)
	w.write("study/mean.csv", "asset;mean\r\nA;0,5\r\nB;1,25\r\n")
	// Were this plugin started, it would leave a file.
	w.write("study/c.yaml", fmt.Sprintf(`plugins: {name: mine, command: [%q, init, started.yaml]}
oracles: [auto, native, mine]
problems:
  - BK1
  - variables: {name: x, size: 2, lower: 0, upper: 1}
    data: {name: mu, file: mean.csv}
    objectives: [{name: gain, maximize: "dot(mu, x)"}, {name: wave, minimize: "sin(9*x[1]) + norm1(x - 0.5)"}]
`, condgPath))
	w.contains(w.condg(0, "check", "study/c.yaml", "--set", "starts=7"),
		"2 variables", "mean.csv", "semicolon", "maximize gain", "g (polyhedral): sum(abs(x - 0.5))", "wave is not proven convex",
		"yes, inferred", "native (chosen by auto)", "mine: found", "2 problems, 28 runs")
	if w.exists("study/started.yaml") || w.exists("results") {
		t.Error("check started a plugin or wrote results")
	}
	output := w.condg(2, "check", "study/c.yaml", "--set", "oracles=absent")
	w.contains(output, "absent: not found", "condg-oracle-absent")
	if strings.Contains(output, "is valid") {
		t.Errorf("a missing oracle passes:\n%s", output)
	}
	w.contains(w.condg(2, "check", fromRoot(t, "examples/cvar.yaml"), "--set", "oracles=gonumlp"), "gonumlp takes")
	w.contains(w.condg(2, "check"), "config.yaml")
	w.contains(w.condg(0, "check", "study/c.yaml", "--set", "steps=[holder, armijo]", "--set", "front=true"), "Warning:", "without the holder rule")
}

func TestSchemaIsPrinted(t *testing.T) {
	if newWorkspace(t).condg(0, "schema") != schema.JSON() {
		t.Error("the output is not the schema")
	}
}
