package holes_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/condg/condg/internal/holes"
)

// On a line, the holes are the differences of the sorted points.
func TestLargestAndMostCrowdedMatchSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var graph holes.Graph
	at := map[int]float64{}
	for range 400 {
		v := random.Float64()
		at[graph.Add([]float64{0.6 * v, -0.8 * v})] = v
		if len(at) < 20 {
			continue
		}
		var sorted []float64
		for _, v := range at {
			sorted = append(sorted, v)
		}
		slices.Sort(sorted)
		widest, tightest := sorted[1]-sorted[0], math.Inf(1)
		for k := 2; k < len(sorted); k++ {
			widest, tightest = max(widest, sorted[k]-sorted[k-1]), min(tightest, sorted[k]-sorted[k-2])
		}
		hole, _ := graph.Largest()
		id, left := graph.MostCrowded(nil)
		if math.Abs(hole.Size/widest-1) > 2e-3 || math.Abs(left/tightest-1) > 2e-3 {
			t.Fatalf("largest %g, not %g; most crowded %g, not %g", hole.Size, widest, left, tightest)
		}
		graph.Remove(id)
		delete(at, id)
	}
}

func TestAHoleThatResistsGivesWay(t *testing.T) {
	var graph holes.Graph
	for _, v := range []float64{0, 1, 1.95} {
		graph.Add([]float64{v})
	}
	first, _ := graph.Largest()
	graph.Attempt()
	if second, _ := graph.Largest(); first.A != 0 || second.A != 1 {
		t.Errorf("%+v came before %+v", first, second)
	}
}
