package oracletest

import (
	"math"
	"slices"

	"github.com/condg/condg/oracle"
)

// box has n variables with the same bounds, and m objectives.
func box(n, m int, lower, upper float64) *oracle.Model {
	return &oracle.Model{
		Lower: slices.Repeat([]float64{lower}, n), Upper: slices.Repeat([]float64{upper}, n),
		G: make([]oracle.Polyhedral, m),
	}
}

func ask(gradients []float64, offsets ...float64) *oracle.Request {
	return &oracle.Request{Gradients: gradients, Offsets: offsets}
}

func affine(constant float64, coefficients ...float64) oracle.Affine {
	a := oracle.Affine{Constant: constant}
	for j, v := range coefficients {
		if v != 0 {
			a.Index, a.Value = append(a.Index, j), append(a.Value, v)
		}
	}
	return a
}

func constrain(model *oracle.Model, lower, upper float64, coefficients ...float64) *oracle.Model {
	a := affine(0, coefficients...)
	model.Constraints = append(model.Constraints, oracle.Constraint{Index: a.Index, Value: a.Value, Lower: lower, Upper: upper})
	return model
}

// withTerm adds a term to the first objective.
func withTerm(model *oracle.Model, pieces ...oracle.Affine) *oracle.Model {
	model.G[0] = append(model.G[0], pieces)
	return model
}

func knownOptima(oracle.Info) []trial {
	known := func(name string, minimum float64, model *oracle.Model, request *oracle.Request) trial {
		t := single(name, model, request)
		t.steps[0].known = &minimum
		return t
	}
	type v = []float64
	inf := math.Inf(1)
	return []trial{
		known("one variable", -2, box(1, 1, -1, 3), ask(v{2}, 0)),
		known("a corner, with an offset", 2, box(2, 1, -1, 2), ask(v{1, -2}, 7)),
		known("a zero gradient", 3, box(2, 1, 1, 2), ask(v{0, 0}, 3)),
		known("equal bounds", 6, box(2, 1, 2, 2), ask(v{1, 2}, 0)),
		known("two lines that cross", 1.0/3, box(1, 2, -1, 1), ask(v{1, -2}, 0, 1)),
		known("two equal objectives", -2, box(2, 2, -1, 1), ask(v{1, 1, 1, 1}, 0, 0)),
		known("three objectives", 0, box(2, 3, -1, 2), ask(v{1, 0, 0, 1, -1, -1}, 0, 0, 0)),
		known("a subset", -1, box(1, 2, -1, 1), &oracle.Request{Gradients: v{1, -2}, Offsets: v{0, 1}, Subset: []int{1}}),
		known("tiny gradients", 1e-8/3, box(1, 2, -1, 1), ask(v{1e-8, -2e-8}, 0, 1e-8)),
		known("huge gradients", 1e8/3, box(1, 2, -1, 1), ask(v{1e8, -2e8}, 0, 1e8)),
		known("an upper side binds", -2.5, constrain(box(2, 1, 0, 1), -inf, 1.5, 1, 1), ask(v{-1, -2}, 0)),
		known("a lower side binds", 2, constrain(box(2, 1, 0, 1), 1.5, inf, 1, 1), ask(v{1, 2}, 0)),
		known("a simplex", 2.0/3, constrain(box(2, 2, 0, 1), 1, 1, 1, 1), ask(v{1, 0, 0, 2}, 0, 0)),
		known("a repeated equality", 1, constrain(constrain(box(2, 1, 0, 1), 1, 1, 1, 1), 2, 2, 2, 2), ask(v{1, 2}, 0)),
		known("a set of one point", 3, constrain(box(2, 1, 0, 1), 2, inf, 1, 1), ask(v{1, 2}, 0)),
		known("an absolute value", 0.25, withTerm(box(1, 1, -1, 1), affine(-0.5, 1), affine(0.5, -1)), ask(v{0.5}, 0)),
		known("a positive part", -0.5, withTerm(box(1, 1, -1, 1), affine(0), affine(-1, 2)), ask(v{-1}, 0)),
		known("a term of one piece", 2, withTerm(box(1, 1, -1, 1), affine(4, -3)), ask(v{1}, 0)),
	}
}

// emptySets asks twice, since a session stays usable after an error.
func emptySets(oracle.Info) []trial {
	twice := func(name string, model *oracle.Model) trial {
		return single(name, model, ask([]float64{1, -1}, 0), ask([]float64{0, 0}, 1))
	}
	inf := math.Inf(1)
	return []trial{
		twice("a row beyond the box", constrain(box(2, 1, 0, 1), 3, inf, 1, 1)),
		twice("two rows that contradict", constrain(constrain(box(2, 1, -5, 5), -inf, 0, 1, 1), 1, inf, 1, 1)),
		twice("two equalities that contradict", constrain(constrain(box(2, 1, -5, 5), 0, 0, 1, -1), 0.01, 0.01, 1, -1)),
		twice("a row on fixed variables", constrain(box(2, 1, 1, 1), -inf, 1, 1, 1)),
	}
}
