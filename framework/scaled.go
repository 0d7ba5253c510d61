package framework

import (
	"fmt"
	"slices"

	"github.com/condg/condg/internal/linear"
	"github.com/condg/condg/internal/verify"
)

// Scaled returns a solver for the same set whose objective i is factors[i]·f_i,
// plus blend times each of the other scaled objectives. A small positive blend
// leaves no critical point that is only weakly optimal. A stepsize.Holder
// constant is not adjusted: state it for the new objectives.
func (s *Solver) Scaled(factors []float64, blend float64) (*Solver, error) {
	if err := s.checkWeights(factors); err != nil {
		return nil, err
	}
	if !(blend >= 0 && blend <= 1) {
		return nil, fmt.Errorf("the blend is %g, but must be from 0 to 1", blend)
	}
	scaled, model := *s, *s.model.Model
	scaled.problem.Objectives, model.G = make([]Objective, len(factors)), make([]Polyhedral, len(factors))
	for i, factor := range factors {
		weights := slices.Clone(factors)
		linear.Scale(weights, blend)
		weights[i] = factor
		model.G[i] = s.weightedModel(weights).G[0]
		h, grad := weightedSum(s.problem.Objectives, weights)
		scaled.problem.Objectives[i] = Objective{Name: s.problem.Objectives[i].Name, Func: h, Grad: grad, G: model.G[i]}
	}
	scaled.model = verify.NewModel(&model)
	return &scaled, nil
}

// weightedSum returns Σ weights[i]·h_i and its gradient.
func weightedSum(objectives []Objective, weights []float64) (h func(x []float64) float64, gradient func(grad, x []float64)) {
	var used []int
	for i, weight := range weights {
		if weight > 0 && objectives[i].Func != nil {
			used = append(used, i)
		}
	}
	if len(used) == 0 {
		return nil, nil
	}
	h = func(x []float64) (sum float64) {
		for _, i := range used {
			sum += weights[i] * objectives[i].Func(x)
		}
		return sum
	}
	gradient = func(grad, x []float64) {
		objectives[used[0]].Grad(grad, x)
		linear.Scale(grad, weights[used[0]])
		if len(used) == 1 {
			return
		}
		part := make([]float64, len(x))
		for _, i := range used[1:] {
			clear(part)
			objectives[i].Grad(part, x)
			linear.AddScaled(grad, weights[i], part)
		}
	}
	return h, gradient
}
