package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/condg/condg/oracle"
	"github.com/condg/condg/plugins/native"
)

const limitedArgument = "serve-limited"

// The test binary doubles as a plugin, and must do so before TestMain builds anything.
func init() {
	if len(os.Args) != 3 || os.Args[1] != limitedArgument {
		return
	}
	kind := os.Args[2]
	info := oracle.Info{Name: kind, WarmStart: true, Duals: kind != "primal" && kind != "undeclared" && kind != "nonsense"}
	switch kind {
	case "narrow":
		info.MaxVariables = 2
	case "short":
		info.MaxRows = 2
	case "smooth":
		info.NoTerms = true
	case "forgetful":
		info.WarmStart = false
	}
	oracle.Serve(info, limitedOracle(kind))
	os.Exit(0)
}

// limitedOracle is the native oracle, less what its kind withholds.
type limitedOracle string

func (o limitedOracle) Open(ctx context.Context, model *oracle.Model) (oracle.Session, error) {
	session, err := native.Oracle{}.Open(ctx, model)
	return limitedSession{session, o}, err
}

type limitedSession struct {
	oracle.Session
	kind limitedOracle
}

func (s limitedSession) Solve(ctx context.Context, request *oracle.Request, answer *oracle.Answer) error {
	request.Cold = request.Cold || s.kind == "forgetful"
	err := s.Session.Solve(ctx, request, answer)
	switch s.kind {
	case "primal", "omitting":
		answer.Lambda, answer.ConstraintDuals, answer.PieceDuals = nil, nil, nil
	case "nonsense":
		answer.Lambda = []float64{math.NaN()}
	}
	return err
}

func (w *workspace) useLimited(kind, problems string) {
	self, err := os.Executable()
	w.check(err)
	w.write("config.yaml", fmt.Sprintf("plugins: [{name: %s, command: [%q, %s, %[1]s]}]\noracles: [%[1]s, native]\nstarts: 3\n%[4]s",
		kind, self, limitedArgument, problems))
}

func TestWithoutDualsThetaIsUnverified(t *testing.T) {
	t.Parallel()
	for _, kind := range []string{"primal", "omitting", "undeclared", "nonsense"} {
		t.Run(kind, func(t *testing.T) {
			w := newWorkspace(t)
			w.useLimited(kind, "problems: [{builtin: BK1, robust: {}}]")
			w.contains(w.condg(0, "run", "--quiet"), "oracle "+kind+" gave no dual bound in 3 runs", "θ is unverified")
			lines := strings.Split(w.read("results/runs.jsonl"), "\n")
			for k, r := range w.runs("results") {
				if r.Status != "converged" || r.ThetaBound < -1e-4 || strings.Contains(lines[k], `"unverified":true`) != (r.Oracle == kind) {
					t.Error(lines[k])
				}
			}
			if rows := w.table("results/summary.csv"); rows[0]["unverified"] != "3" || rows[1]["unverified"] != "0" {
				t.Error(rows)
			}
			w.check(os.Remove(w.dir + "/results/report.html"))
			w.condg(0, "report", "results")
			w.contains(w.read("results/report.html"), "θ is unverified", kind+"): 3 of 3 runs")
		})
	}
}

func TestWithoutDualsNoFrontIsCertified(t *testing.T) {
	t.Parallel()
	const waves = `problems:
  name: p
  variables: {name: t, lower: 0, upper: 1}
  objectives: [{name: gain, maximize: t}, {name: cost, minimize: sin(t)}]
  front: {max_points: 20}
`
	for kind, problem := range map[string]string{"primal": parabola, "omitting": waves, "undeclared": parabola} {
		t.Run(kind, func(t *testing.T) {
			w := newWorkspace(t)
			w.useLimited(kind, problem)
			w.contains(w.condg(0, "run", "--set", "oracles=["+kind+"]"), "not certified", "θ is unverified")
			f := w.front("results/fronts/p")
			if f.Certified || len(f.Cuts) > 0 || f.Failures > 0 || f.Points < 20 || f.OracleCalls > 100*f.Points || strings.Count(f.Note, "θ is unverified") != 1 {
				t.Errorf("%d points from %d calls and %d failures, certified: %v, note: %s", f.Points, f.OracleCalls, f.Failures, f.Certified, f.Note)
			}
			if row := w.table("results/summary.csv")[0]; row["unverified"] != strconv.Itoa(f.Solves) || row["certified"] != "false" {
				t.Error(row)
			}
			for _, p := range w.pairs("results/fronts/p.csv", "gain", "cost") {
				if problem == parabola && !near(p[1], p[0]*p[0], 1e-3) {
					t.Errorf("%v is off the front", p)
				}
			}
			w.contains(w.read("results/report.html"), f.Note)
		})
	}
}

func TestWarmStartIsOptional(t *testing.T) {
	w := newWorkspace(t)
	w.useLimited("forgetful", parabola)
	if output := w.condg(0, "run") + w.read("results/report.html") + w.read("results/runs.jsonl"); strings.Contains(output, "unverified") {
		t.Error("the results are called unverified")
	}
	w.contains(w.read("results/manifest.json"), `"warm_start": false`)
	if trace := w.traces("results")[0]; trace.Oracle != "forgetful" || !trace.Certified {
		t.Errorf("%s: %s", trace.Oracle, trace.Note)
	}
}

func TestSizeLimitsRefuseBeforeAnyRun(t *testing.T) {
	t.Parallel()
	for kind, c := range map[string]struct{ large, limit string }{
		"narrow": {"size: 3", "at most 2 variables, but the problem has 3"},
		"smooth": {"robust: {}", "only smooth objectives"},
		"short":  {"size: 2, robust: {}", "at most 2 objectives, constraints and pieces"},
	} {
		t.Run(kind, func(t *testing.T) {
			w := newWorkspace(t)
			w.useLimited(kind, "problems: [{builtin: BK1}, {builtin: JOS1, "+c.large+"}]")
			w.contains(w.condg(2, "run"), "config.yaml:", "JOS1", c.limit, "choose another oracle")
			if w.exists("results") {
				t.Error("the refused study made a result folder")
			}
			w.useLimited(kind, "problems: [{builtin: BK1}]")
			w.contains(w.condg(0, "run"), "6 converged")
		})
	}
}
