package plugins_test

import (
	"flag"
	"testing"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/problems"
	"github.com/condg/condg/stepsize"
)

// With -starts 100 -iterations 1000, the test is the whole published experiment.
var (
	starts     = flag.Int("starts", 2, "starts of each published problem")
	iterations = flag.Int("iterations", 30, "iteration limit of each run")
	studySeed  = flag.Uint64("seed", 1, "seed of the starts and the robust terms")
)

var published = []string{
	"BK1", "IKK1", "IM1", "JOS1", "Lov1", "MAN1", "MAN2", "MAN3", "MGH33", "MHHM2", "SP1", "Toi8", "VU1", "VU2",
}

func TestPublishedExperimentHasNoOracleError(t *testing.T) {
	forEachBackend(t, func(t *testing.T, b backend) {
		for _, name := range published {
			plain, robust := publishedCases(t, name)
			t.Run(name+"-box", func(t *testing.T) { runStarts(t, b, plain) })
			if b.robust {
				t.Run(name+"-robust", func(t *testing.T) { runStarts(t, b, robust) })
			}
		}
	})
}

func publishedCases(t *testing.T, name string) (plain, robust problems.Instance) {
	builtin, found := problems.Find(name)
	if !found {
		t.Fatalf("there is no problem %s", name)
	}
	plain, err := builtin.New(problems.Options{})
	if err != nil {
		t.Fatal(err)
	}
	uncertainty, err := plain.DrawUncertainty(*studySeed)
	if err != nil {
		t.Fatal(err)
	}
	if robust, err = plain.Robust(uncertainty); err != nil {
		t.Fatal(err)
	}
	return plain, robust
}

func runStarts(t *testing.T, b backend, instance problems.Instance) {
	solver, err := framework.NewSolver(t.Context(), instance.Problem)
	if err != nil {
		t.Fatal(err)
	}
	for start := range *starts {
		x0, err := solver.Sample(t.Context(), *studySeed, start)
		if err != nil {
			t.Fatal(err)
		}
		for _, step := range []framework.StepRule{instance.Holder, stepsize.Adaptive{}} {
			settings := framework.Settings{Step: step, Variant: framework.Vanilla, Oracle: b.oracle, MaxIterations: *iterations}
			result, err := solver.Solve(t.Context(), x0, settings)
			if err != nil {
				t.Fatal(err)
			}
			if result.Status.Failed() {
				t.Errorf("start %d, %T: %s: %s", start+1, step, result.Status, result.Message)
			}
		}
	}
}
