package pareto

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/internal/holes"
)

const (
	// One solve in exploreEvery looks for new pieces of the front.
	exploreEvery = 7
	// patience is how many such solves in a row, for each objective, must find nothing before the trace ends.
	patience = 50
	// A trace makes at most spareSolves solves, plus solvesPerPoint for each point allowed.
	spareSolves, solvesPerPoint = 1000, 12
)

// spreader traces a front without a certificate, by filling its largest holes.
type spreader struct {
	*tracer
	archive
	random *rand.Rand
	// plain and blended have the objectives divided by the scales; see descend.
	plain, blended *framework.Solver
	// failure says why the last solve that failed did so.
	failure string
}

func (t *tracer) spread() error {
	s := &spreader{tracer: t, random: rand.New(rand.NewPCG(t.options.Seed, 1))}
	s.twin = min(max(t.options.Gap/4, 1e-5), 1e-3)
	if err := s.begin(); err != nil {
		return err
	}
	finished, err := s.fill()
	if err != nil {
		return err
	}
	s.conclude(finished)
	return nil
}

// fill alternates between filling holes and exploring, and reports whether it finished within its solves.
func (s *spreader) fill() (finished bool, err error) {
	first, explored, fruitless := s.front.Solves, 0, 0
	for turn := 1; (s.front.Solves-first-spareSolves)/solvesPerPoint < s.options.MaxPoints; turn++ {
		hole, open := s.graph.Largest()
		spacing := max(hole.Size, s.options.Gap)
		open = open && hole.Size > s.options.Gap && s.hasRoomFor(hole)
		switch {
		case open && turn%exploreEvery != 0:
			err = s.fillHole(hole)
		case open || fruitless < patience*min(s.m, 6):
			var novel bool
			novel, err = s.explore(explored, spacing)
			if explored, fruitless = explored+1, fruitless+1; novel {
				fruitless = 0
			}
		default:
			return true, nil
		}
		if err = cmp.Or(err, s.ctx.Err()); err != nil {
			return false, err
		}
		if err := s.tidy(); err != nil {
			return false, err
		}
	}
	return false, nil
}

// tidy follows up on a change of the members.
func (s *spreader) tidy() error {
	if err := s.pushEnds(); err != nil {
		return err
	}
	err := s.followRanges()
	s.thin(s.options.MaxPoints)
	return err
}

// hasRoomFor reports whether a hole is worth a point, if need be one taken from elsewhere.
func (s *spreader) hasRoomFor(hole holes.Hole) bool {
	if len(s.members) < s.options.MaxPoints {
		return true
	}
	_, left := s.graph.MostCrowded(s.corners(s.options.MaxPoints))
	return hole.Size > 1.1*left
}

// fillHole starts halfway between a hole's two points. After failures it works from
// each side in turn, ever nearer to it, which finds the edges of a true gap. Every
// other round it continues that side's own course, for the two may be far apart in x.
func (s *spreader) fillHole(hole holes.Hole) error {
	s.graph.Attempt()
	a, b := s.byID[hole.A], s.byID[hole.B]
	if hole.Failures%2 == 1 {
		a, b = b, a
	}
	round := (hole.Failures + 1) / 2
	share := math.Exp2(-float64(1 + (round+1)/2))
	x0 := s.mixture([]Point{a.Point, b.Point}, []float64{1 - share, share})
	if behind := s.graph.Nearest(a.id); round > 0 && round%2 == 0 && behind != b.id {
		x0 = s.onward(s.byID[behind], a, 4*share, x0)
	}
	// Near the edge of a gap, a point is worth having if it is clear at the final spacing.
	final := max(math.Pow(float64(s.options.MaxPoints), -1/float64(max(s.m-1, 1))), s.options.Gap)
	_, err := s.try(x0, a.memory.With(b.memory), min(hole.Size/4, final/2))
	return err
}

// try descends from x0, and keeps the result if it beats a point or is clear of
// them all. It returns the distance from a kept point to the nearest older one.
func (s *spreader) try(x0 []float64, memory framework.Memory, clearance float64) (float64, error) {
	found, err := s.descend(x0, memory, func(p Point) bool { return s.judge(p.F, clearance).welcome })
	if found == nil {
		return 0, err
	}
	if found.memory.Bytes() > mostMemory/s.options.MaxPoints {
		found.memory = framework.Memory{}
	}
	return s.offer(found, clearance), nil
}

// followRanges keeps the scales near the ranges of the points. A range that has
// all but vanished is the solves' error, and no unit to measure by.
func (s *spreader) followRanges() error {
	scales, changed := slices.Clone(s.scales), false
	for i := range s.best {
		low, high := s.best[i].F[i], s.worst[i].F[i]
		if ratio := (high - low) / scales[i]; ratio > 1e-3 && high-low > s.resolution(i, low, high) {
			scales[i], changed = high-low, changed || ratio > 1.05 || ratio < 0.95
		}
	}
	if !changed {
		return nil
	}
	return s.setScales(scales)
}

// resolution is the least range of objective i that is more than rounding.
func (s *spreader) resolution(i int, low, high float64) float64 {
	return max(1e-14*s.spreads[i], 64*noise(low, high))
}

// beatsAMember reports whether p is clearly better than some member in every objective.
func (s *spreader) beatsAMember(p Point) bool {
	y := s.placeOf(p.F)
	for i := range y {
		y[i] += 0.01
	}
	return slices.ContainsFunc(s.members, func(q *member) bool { return noWorse(y, q.place) })
}

func (s *spreader) conclude(finished bool) {
	f := &s.front
	f.Points, f.Scales = nil, slices.Clone(s.spreads)
	for _, p := range s.members {
		f.Points = append(f.Points, p.Point)
	}
	for i := range f.Scales {
		if low, high := extent(f.Points, i); high-low > 1e-3*s.scales[i] {
			f.Scales[i] = high - low
		}
	}
	switch {
	case len(f.Points) == 0:
		f.Note += "; there are no points, because every solve failed: " + s.failure
	case !finished:
		f.Note += fmt.Sprintf("; the search stopped at its limit, after %d solves", f.Solves)
	}
	if slices.ContainsFunc(s.samples, s.beatsAMember) {
		f.Note += "; a start point beats some of the points, so the front is poor: use a step rule that never raises an objective"
	}
	if len(f.Points) > 0 && f.Failures > f.Solves/10 {
		f.Note += fmt.Sprintf("; %d of %d solves failed, so parts may be missing: %s", f.Failures, f.Solves, s.failure)
	}
}
