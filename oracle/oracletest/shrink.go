package oracletest

import (
	"context"
	"iter"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/condg/condg/oracle"
)

// A slow or crashing plugin must not make shrinking endless.
const (
	shrinkTimeForOne = 5 * time.Second
	shrinkTimeForAll = 15 * time.Second
)

// shrinker holds the smallest trial known to fail.
type shrinker struct {
	suite    *suite
	trial    trial
	fault    *fault
	deadline time.Time
	changed  bool
}

// shrink removes parts of a trial and rounds its numbers while it fails in the same way.
func (s *suite) shrink(ctx context.Context, t trial, f *fault) (trial, *fault) {
	if !t.batched {
		t = t.withSteps(t.steps[:f.step+1])
	}
	if f.kind == hung {
		s.stopped = true // Each further try could cost the whole timeout.
		return t, f
	}
	began := time.Now()
	deadline := began.Add(min(shrinkTimeForOne, shrinkTimeForAll-s.shrinking))
	k := shrinker{suite: s, trial: t, fault: f, deadline: deadline, changed: true}
	for k.changed && k.hasTime(ctx) {
		k.changed = false
		k.dropSteps(ctx)
		for session := range k.trial.models {
			if slices.Index(k.trial.models, k.trial.models[session]) == session {
				k.dropParts(ctx, session)
			}
		}
		if !k.changed {
			k.round(ctx)
		}
	}
	s.shrinking += time.Since(began)
	return k.trial, k.fault
}

func (k *shrinker) hasTime(ctx context.Context) bool {
	return ctx.Err() == nil && !k.suite.stopped && time.Now().Before(k.deadline)
}

// try keeps the edit if the trial is still valid and still fails.
func (k *shrinker) try(ctx context.Context, edit func(*trial)) bool {
	if !k.hasTime(ctx) {
		return false
	}
	t := k.trial.clone()
	edit(&t)
	for at, s := range t.steps {
		t.steps[at].known = nil
		if model := t.models[s.session]; model.Validate() != nil || s.request.Validate(model) != nil {
			return false
		}
	}
	if len(t.steps) == 0 || t.refusal(k.suite.info) != nil {
		return false
	}
	f := k.suite.examine(ctx, t)
	k.suite.stopped = f != nil && f.kind == hung
	if f == nil || f.kind != k.fault.kind {
		return false
	}
	k.trial, k.fault, k.changed = t, f, true
	return true
}

// spans yields ever shorter ranges of a list that may shrink meanwhile.
func spans(length func() int) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for width := length(); width > 0; width /= 2 {
			for to := length(); to > 0; to = min(to-width, length()) {
				if !yield(max(to-width, 0), to) {
					return
				}
			}
		}
	}
}

func (k *shrinker) dropSteps(ctx context.Context) {
	for from, to := range spans(func() int { return len(k.trial.steps) }) {
		k.try(ctx, func(t *trial) { *t = t.withSteps(slices.Delete(t.steps, from, to)) })
	}
	for at := range k.trial.steps {
		if len(k.trial.steps[at].request.Subset) > 0 {
			k.try(ctx, func(t *trial) { t.steps[at].request.Subset = nil })
		}
	}
}

func (k *shrinker) dropParts(ctx context.Context, session int) {
	drop := func(length func(*oracle.Model) int, remove func(m *oracle.Model, requests []*oracle.Request, from, to int)) {
		for from, to := range spans(func() int { return length(k.trial.models[session]) }) {
			k.try(ctx, func(t *trial) { remove(t.models[session], t.requestsOn(t.models[session]), from, to) })
		}
	}
	drop(func(m *oracle.Model) int { return len(m.Constraints) }, func(m *oracle.Model, _ []*oracle.Request, from, to int) {
		m.Constraints = slices.Delete(m.Constraints, from, to)
	})
	drop(func(m *oracle.Model) int { return len(m.G) }, removeObjectives)
	drop(func(m *oracle.Model) int { return len(m.Lower) }, removeVariables)
	for i := range k.trial.models[session].G {
		drop(func(m *oracle.Model) int { return len(m.G[i]) }, func(m *oracle.Model, _ []*oracle.Request, from, to int) {
			m.G[i] = slices.Delete(m.G[i], from, to)
		})
		for term := range k.trial.models[session].G[i] {
			drop(func(m *oracle.Model) int { return len(m.G[i][term]) }, func(m *oracle.Model, _ []*oracle.Request, from, to int) {
				m.G[i][term] = slices.Delete(m.G[i][term], from, to)
			})
		}
	}
}

func removeObjectives(model *oracle.Model, requests []*oracle.Request, from, to int) {
	n := len(model.Lower)
	model.G = slices.Delete(model.G, from, to)
	for _, r := range requests {
		r.Gradients, r.Offsets = slices.Delete(r.Gradients, from*n, to*n), slices.Delete(r.Offsets, from, to)
		r.Subset, _, _ = removeIndices(r.Subset, from, to)
	}
}

func removeVariables(model *oracle.Model, requests []*oracle.Request, from, to int) {
	n := len(model.Lower)
	model.Lower, model.Upper = slices.Delete(model.Lower, from, to), slices.Delete(model.Upper, from, to)
	for _, row := range sparseRows(model) {
		index, first, last := removeIndices(*row.index, from, to)
		*row.index, *row.value = index, slices.Delete(*row.value, first, last)
	}
	for _, r := range requests {
		for i := len(model.G) - 1; i >= 0; i-- {
			r.Gradients = slices.Delete(r.Gradients, i*n+from, i*n+to)
		}
	}
}

// removeIndices takes a range out of a rising list and renumbers the rest. It
// also returns the positions that the range had.
func removeIndices(list []int, from, to int) (rest []int, first, last int) {
	first, _ = slices.BinarySearch(list, from)
	last, _ = slices.BinarySearch(list, to)
	for k := last; k < len(list); k++ {
		list[k] -= to - from
	}
	return slices.Delete(list, first, last), first, last
}

// sparseRow is a constraint or a piece, open to editing.
type sparseRow struct {
	index     *[]int
	value     *[]float64
	constants []*float64
}

func sparseRows(model *oracle.Model) (rows []sparseRow) {
	for r := range model.Constraints {
		c := &model.Constraints[r]
		rows = append(rows, sparseRow{&c.Index, &c.Value, []*float64{&c.Lower, &c.Upper}})
	}
	for _, term := range slices.Concat(model.G...) {
		for p := range term {
			rows = append(rows, sparseRow{&term[p].Index, &term[p].Value, []*float64{&term[p].Constant}})
		}
	}
	return rows
}

func numbers(t *trial) (all []*float64) {
	add := func(list []float64) {
		for k := range list {
			all = append(all, &list[k])
		}
	}
	for session, model := range t.models {
		if slices.Index(t.models, model) < session {
			continue
		}
		add(model.Lower)
		add(model.Upper)
		for _, row := range sparseRows(model) {
			add(*row.value)
			all = append(all, row.constants...)
		}
	}
	for _, s := range t.steps {
		add(s.request.Gradients)
		add(s.request.Offsets)
	}
	return all
}

// round tries ever gentler roundings on ever fewer numbers at once. None of them
// undoes another, so it ends.
func (k *shrinker) round(ctx context.Context) {
	const mostNumbers = 400 // Nobody reads more.
	total := len(numbers(&k.trial))
	if total > mostNumbers {
		return
	}
	zero := func(float64) float64 { return 0 }
	sign := func(v float64) float64 { return math.Copysign(1, v) }
	for _, rounder := range []func(float64) float64{zero, sign, significant(1), significant(2), significant(4)} {
		alters := func(v *float64) bool { return *v != 0 && !math.IsInf(*v, 0) && rounder(*v) != *v }
		for from, to := range spans(func() int { return total }) {
			if !slices.ContainsFunc(numbers(&k.trial)[from:to], alters) {
				continue
			}
			k.try(ctx, func(t *trial) {
				for _, v := range numbers(t)[from:to] {
					if alters(v) {
						*v = rounder(*v)
					}
				}
			})
		}
	}
}

func significant(digits int) func(float64) float64 {
	return func(v float64) float64 {
		if rounded, err := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64); err == nil {
			return rounded
		}
		return v
	}
}
