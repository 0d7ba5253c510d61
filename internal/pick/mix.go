package pick

import (
	"context"
	"math"
	"slices"

	"github.com/condg/condg/internal/store"
	"github.com/condg/condg/plugins/native"
	"github.com/condg/condg/subproblem"
)

const (
	mostRounds = 40
	// margin keeps the LP's mixture inside the limits despite its tolerance, as a share of each range.
	margin = 2e-9
)

// mixer combines points of a convex front. Every candidate is evaluated and
// tested, so neither rounding nor a false claim of convexity can break a limit.
type mixer struct {
	front  *Front
	limits limits
	score  func(store.Point) float64
	// best meets the limits. It is empty until some point does.
	best store.Point
}

// improve returns the best point that it finds under the limits.
func (m *mixer) improve(ctx context.Context) store.Point {
	if m.best.F != nil && len(m.better(m.front.Points)) == 0 {
		return m.best
	}
	// The true objectives lie below the chords, so each mixture joins the pool and the LP is solved again.
	pool := slices.Clone(m.front.Points)
	var parts []store.Point
	for range mostRounds {
		support, shares := m.solve(ctx, pool)
		if len(support) < 2 {
			break
		}
		point, err := m.front.evaluate(blend(support, shares))
		if err != nil {
			break
		}
		m.offer(point)
		pool, parts = append(pool, point), support
	}
	if m.best.F == nil {
		return m.best
	}
	if better := m.better(m.front.Points); len(better) > 0 {
		parts = append(parts, m.front.nearest(m.best, better)[0])
	}
	start := m.best
	for _, target := range m.better(parts) {
		m.offer(m.advance(start, target))
	}
	return m.best
}

func (m *mixer) better(points []store.Point) []store.Point {
	level := m.score(m.best)
	return filter(points, func(p store.Point) bool { return m.score(p) < level })
}

// offer keeps an improvement, unless it has left the front for a place that a stored point beats outright.
func (m *mixer) offer(p store.Point) {
	if !m.limits.met(p) || m.best.F != nil && m.score(p) >= m.score(m.best) {
		return
	}
	objectives := m.front.allObjectives()
	beats := func(q store.Point) bool {
		return !slices.ContainsFunc(objectives, func(i int) bool { return m.front.cost(q, i) >= m.front.cost(p, i) })
	}
	if !slices.ContainsFunc(m.front.Points, beats) {
		m.best = p
	}
}

// advance bisects for the last point towards target that meets the limits.
func (m *mixer) advance(start, target store.Point) store.Point {
	reached, low, high := start, 0.0, 1.0
	for range 80 {
		t := (low + high) / 2
		if p, err := m.front.between(start, target, t); err == nil && m.limits.met(p) {
			reached, low = p, t
		} else {
			high = t
		}
	}
	if m.score(start)-m.score(reached) < 1e-15 {
		return start
	}
	return reached
}

func (f *Front) between(a, b store.Point, t float64) (store.Point, error) {
	return f.evaluate(blend([]store.Point{a, b}, []float64{1 - t, t}))
}

// blend adds differences, so that an entry that the points share stays exact.
func blend(points []store.Point, shares []float64) []float64 {
	x := slices.Clone(points[0].X)
	for k := 1; k < len(points); k++ {
		for j, value := range points[k].X {
			x[j] += shares[k] * (value - points[0].X[j])
		}
	}
	return x
}

// solve finds the mixture with the best score whose chords meet the limits, if there is one.
func (m *mixer) solve(ctx context.Context, pool []store.Point) (support []store.Point, shares []float64) {
	session, err := native.Oracle{}.Open(ctx, m.model(pool))
	if err != nil {
		return nil, nil
	}
	defer session.Close() //nolint:errcheck // it holds only memory
	request := subproblem.Request{Offsets: []float64{0}}
	for _, p := range pool {
		request.Gradients = append(request.Gradients, m.score(p))
	}
	var answer subproblem.Answer
	if session.Solve(ctx, &request, &answer) != nil {
		return nil, nil
	}
	for k, share := range answer.Point {
		if share > 1e-13 {
			support, shares = append(support, pool[k]), append(shares, share)
		}
	}
	return support, shares
}

func (m *mixer) model(pool []store.Point) *subproblem.Model {
	n := len(pool)
	index, ones := make([]int, n), slices.Repeat([]float64{1}, n)
	for k := range index {
		index[k] = k
	}
	rows := []subproblem.Constraint{{Index: index, Value: ones, Lower: 1, Upper: 1}}
	for _, l := range m.limits {
		low, high := span(pool, l.excess)
		if high <= 0 {
			continue
		}
		width := max(high, high-low)
		row := subproblem.Constraint{Index: index, Lower: math.Inf(-1), Upper: min(0, max(-margin, low/width))}
		for _, p := range pool {
			row.Value = append(row.Value, l.excess(p)/width)
		}
		rows = append(rows, row)
	}
	return &subproblem.Model{Lower: make([]float64, n), Upper: ones, Constraints: rows, G: make([]subproblem.Polyhedral, 1)}
}
