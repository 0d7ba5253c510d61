// A condg plugin with a method of its own, for one or two smooth objectives on a box.
//
// By duality the minimum of max(f₀, f₁) is the largest, over λ in [0, 1], of the
// minimum of λf₀ + (1−λ)f₁, which is taken at a corner. As λ rises, the variables
// change sides one by one and f₀ − f₁ falls. The answer is where it reaches 0.
package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/condg/condg/oracle"
)

var info = oracle.Info{Name: "twobox", Version: "1.0", Duals: true, MaxObjectives: 2, NoConstraints: true, NoTerms: true}

func main() { oracle.Serve(info, twoBox{}) }

type twoBox struct{}

func (twoBox) Open(_ context.Context, model *oracle.Model) (oracle.Session, error) {
	// Serve checks this too, but a Go program may call the oracle directly.
	if err := info.Accepts(model); err != nil {
		return nil, err
	}
	return session{model}, nil
}

type session struct{ model *oracle.Model }

func (session) Close() error { return nil }

func (s session) Solve(_ context.Context, request *oracle.Request, answer *oracle.Answer) error {
	first, last := 0, len(s.model.G)-1
	if len(request.Subset) == 1 {
		first, last = request.Subset[0], request.Subset[0]
	}
	n := len(s.model.Lower)
	f0 := objective{request.Gradients[first*n:][:n], request.Offsets[first]}
	f1 := objective{request.Gradients[last*n:][:n], request.Offsets[last]}
	answer.Reset(s.model)
	lambda := s.balance(f0, f1, answer.Point)
	answer.Lambda[first] += lambda
	answer.Lambda[last] += 1 - lambda
	answer.Value = max(f0.at(answer.Point), f1.at(answer.Point))
	return nil
}

// balance stores the minimiser in u, and returns the weight of f0.
func (s session) balance(f0, f1 objective, u []float64) float64 {
	var conflicts []int
	for j := range u {
		a, b := f0.slope[j], f1.slope[j]
		u[j] = s.best(j, cmp.Or(b, a))
		if (a < 0 && b > 0) || (a > 0 && b < 0) {
			conflicts = append(conflicts, j)
		}
	}
	excess := f0.at(u) - f1.at(u)
	if excess <= 0 {
		return 0
	}
	turn := func(j int) float64 { return f1.slope[j] / (f1.slope[j] - f0.slope[j]) }
	slices.SortFunc(conflicts, func(j, k int) int { return cmp.Compare(turn(j), turn(k)) })
	for _, j := range conflicts {
		rate, end := f0.slope[j]-f1.slope[j], s.best(j, f0.slope[j])
		change := rate * (end - u[j])
		if excess+change <= 0 {
			u[j] -= excess / rate
			return turn(j)
		}
		u[j], excess = end, excess+change
	}
	return 1
}

// best is the bound of variable j that minimises a slope.
func (s session) best(j int, slope float64) float64 {
	if slope < 0 {
		return s.model.Upper[j]
	}
	return s.model.Lower[j]
}

type objective struct {
	slope  []float64
	offset float64
}

func (f objective) at(u []float64) float64 {
	sum := f.offset
	for j, a := range f.slope {
		sum += a * u[j]
	}
	return sum
}
