package pareto

import (
	"fmt"
	"slices"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/internal/linear"
	"github.com/condg/condg/internal/sandwich"
)

// mostSetbacks is how many weights in a row may resist before the trace gives up.
const mostSetbacks = 12

// certifier traces a convex front by weighted sums. Each solve gives a point,
// which bounds the front from above, and a cut, which bounds it from below.
type certifier struct {
	*tracer
	points []*solved
	cuts   []evidence
	// seen holds the objectives of every point evaluated, to test convexity on.
	seen []Point
	// resolution holds the least change of each objective that means anything.
	resolution []float64
	// failure is the message of the last solve that failed.
	failure string

	// In the sandwich, objective i is (F[i] − origin[i]) / Scales[i]. It has the first entered cuts.
	sandwich *sandwich.Sandwich
	origin   []float64
	entered  int
}

func (t *tracer) certify() error {
	if len(t.samples) == 0 {
		return &uncertifiable{reason: "the objectives are not finite at any random point", failed: true}
	}
	c := &certifier{tracer: t, resolution: make([]float64, t.m)}
	ends, err := c.findEnds()
	if err != nil {
		return err
	}
	if err := c.probe(slices.Concat(t.samples, pointsOf(ends))); err != nil {
		return err
	}
	c.begin(ends)
	for setbacks := 0; setbacks < mostSetbacks; {
		w, gap := c.sandwich.Widest()
		if gap <= c.goal() || len(c.points) >= c.options.MaxPoints {
			break
		}
		progressed, err := c.refine(w)
		if err != nil {
			return err
		}
		if setbacks++; progressed {
			setbacks = 0
		}
	}
	c.conclude()
	return nil
}

func (c *certifier) begin(ends []*solved) {
	c.origin = make([]float64, c.m)
	ideal := make([]float64, c.m)
	for i := range ideal {
		c.origin[i], _ = extent(pointsOf(ends), i)
		ideal[i] = (c.ideal(i) - c.origin[i]) / c.front.Scales[i]
	}
	c.sandwich = sandwich.New(ideal)
	c.enterCuts()
	// Two objectives may share an end. The better of two near twins comes first, and stays.
	ones := sandwich.Vector{1, 1, 1}
	slices.SortStableFunc(ends, func(a, b *solved) int {
		return int(linear.Clamp((ones.Dot(c.scaled(a.F))-ones.Dot(c.scaled(b.F)))*1e9, -1, 1))
	})
	for _, end := range ends {
		if !slices.ContainsFunc(c.points, func(kept *solved) bool { return c.covers(kept.F, end.F) }) {
			c.add(end)
		}
	}
}

// covers reports whether a is nowhere noticeably worse than b.
func (c *certifier) covers(a, b []float64) bool {
	for i, scale := range c.front.Scales {
		if (a[i]-b[i])/scale > min(c.options.Gap/10, 1e-4) {
			return false
		}
	}
	return true
}

func (c *certifier) scaled(f []float64) (y sandwich.Vector) {
	for i, v := range f {
		y[i] = (v - c.origin[i]) / c.front.Scales[i]
	}
	return y
}

func (c *certifier) add(s *solved) {
	c.points = append(c.points, s)
	c.sandwich.AddPoint(c.scaled(s.F))
	forgetOldest(c.points)
}

func (c *certifier) enterCuts() {
	for _, e := range c.cuts[c.entered:] {
		var w sandwich.Vector
		total := linear.Dot(e.Weights, c.front.Scales)
		for i, scale := range c.front.Scales {
			w[i] = e.Weights[i] * scale / total
		}
		c.sandwich.AddCut(w, w.Dot(c.scaled(e.F))+e.bound/total)
	}
	c.entered = len(c.cuts)
}

// rounding is what the objectives' own precision adds to the gap.
func (c *certifier) rounding() float64 {
	largest := 1e-12
	for i, scale := range c.front.Scales {
		largest = max(largest, noise(c.origin[i], c.origin[i]+scale)/scale)
	}
	return largest
}

// goal leaves room for rounding. The room has a floor, so that shifting an objective does not move the goal.
func (c *certifier) goal() float64 {
	return max(c.options.Gap-max(c.rounding(), c.options.Gap/100), c.rounding())
}

// refine solves for one weight, from between the points that tie there.
func (c *certifier) refine(w sandwich.Vector) (progressed bool, err error) {
	upper, ties := c.sandwich.Upper(w)
	var neighbours []Point
	var memory framework.Memory
	for _, k := range slices.Backward(ties[max(0, len(ties)-c.m):]) {
		neighbours, memory = append(neighbours, c.points[k].Point), memory.With(c.points[k].memory)
	}
	x0, err := c.between(neighbours)
	if err != nil {
		return false, err
	}
	found, err := c.support(w[:c.m], x0, memory)
	if err != nil {
		return false, err
	}
	c.enterCuts()
	// A point that gains little would only be a near twin; its cut closes the gap.
	if found != nil && w.Dot(c.scaled(found.F)) < upper-max(c.options.Gap/4, c.rounding()) {
		c.add(found)
		return true, nil
	}
	c.sandwich.Abandon(w)
	return c.sandwich.GapAt(w) <= c.options.Gap, nil
}

// conclude fills in the front. Dropping dominated points leaves their hull, and so the gap, as it is.
func (c *certifier) conclude() {
	f := &c.front
	f.Certified, f.Gap = true, c.sandwich.Gap()+c.rounding()
	for _, s := range c.points {
		if !slices.ContainsFunc(c.points, func(other *solved) bool { return other != s && noWorse(other.F, s.F) }) {
			f.Points = append(f.Points, s.Point)
		}
	}
	for _, e := range c.cuts {
		f.Cuts = append(f.Cuts, Cut{e.Weights, linear.Dot(e.Weights, e.F) + e.bound})
	}
	missed := fmt.Sprintf("the gap is %.3g, above the %.3g asked for, because ", f.Gap, c.options.Gap)
	switch {
	case f.Gap <= c.options.Gap:
	case len(c.points) >= c.options.MaxPoints:
		f.Note = missed + fmt.Sprintf("the limit of %d points came first", c.options.MaxPoints)
	case 2*c.rounding() >= c.options.Gap:
		f.Note = missed + "an objective's range is too near its rounding"
	case c.failure != "":
		f.Note, f.Failed = missed+"some solves failed: "+c.failure, true
	default:
		f.Note = missed + "some solves reached the iteration limit"
	}
	if f.Gap > c.options.Gap && len(c.points) < c.options.MaxPoints && c.vastness(f.Points...) > 1e5 {
		f.Note += "; the bounds are far wider than the front, which magnifies θ, so tighten them"
	}
}
