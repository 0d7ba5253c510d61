package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"
)

// fromRoot turns a path relative to the repository into an absolute one.
func fromRoot(t *testing.T, path string) string {
	t.Helper()
	absolute, err := filepath.Abs(filepath.Join("../..", path))
	if err != nil {
		t.Fatal(err)
	}
	return absolute
}

func TestEveryExampleRuns(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob(fromRoot(t, "examples/*.yaml"))
	if err != nil || len(paths) < 4 {
		t.Fatalf("found %v (error: %v)", paths, err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			w := newWorkspace(t)
			w.contains(w.condg(0, "check", path), "is valid")
			w.condg(0, "run", path, "--set", "starts=2")
			for _, row := range w.table("results/summary.csv") {
				if row["runs"] != "2" || row["front_points"] == "0" {
					t.Errorf("row %v", row)
				}
			}
		})
	}
}

func TestPublishedPortfolios(t *testing.T) {
	t.Parallel()
	for market, size := range map[string]int{"hangseng": 31, "nikkei": 225} {
		t.Run(market, func(t *testing.T) {
			dir := fromRoot(t, "../shared/data/portfolio/"+market)
			frontier, err := os.ReadFile(filepath.Join(dir, "frontier.csv"))
			if err != nil {
				t.Skip("the OR-Library portfolio data are not part of the repository, and are absent:", err)
			}
			w := newWorkspace(t)
			w.write("frontier.csv", string(frontier))
			w.write("config.yaml", fmt.Sprintf(`starts: 3
tolerance: 1e-5
problems:
  variables: {name: x, size: %d, lower: 0, upper: 1}
  data: [{name: mu, file: %q}, {name: S, file: %q}]
  objectives: [{name: risk, minimize: "quad(x, S)"}, {name: return, maximize: "dot(mu, x)"}]
  constraints: sum(x) == 1
`, size, filepath.Join(dir, "mean.csv"), filepath.Join(dir, "covariance.csv")))
			w.contains(w.condg(0, "check"), "yes, inferred")
			w.condg(0, "run")
			for _, r := range w.runs("results") {
				// By convexity no portfolio beats an answer by more than |θ| in both objectives,
				// and no answer beats the frontier, whose points are about 5e-6 apart.
				if lead := w.frontierLead(r.F[0], r.F[1]); lead > -r.ThetaBound+1e-9 || lead < -1e-5 {
					t.Errorf("start %d: the frontier leads by %g, with θ ≥ %g", r.Start, lead, r.ThetaBound)
				}
			}
		})
	}
}

// frontierLead is the most by which a published point is better in both objectives.
func (w *workspace) frontierLead(risk, gain float64) float64 {
	lead := math.Inf(-1)
	for _, row := range w.table("frontier.csv") {
		lead = max(lead, min(risk-w.number(row["variance"]), w.number(row["return"])-gain))
	}
	return lead
}
