package figure

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// Draw lays the chart out.
func (c Convergence) Draw() *Figure {
	f := newFigure(c.Title)
	var linearX extent
	var logX, logY logExtent
	hasTolerance := c.Tolerance > 0 && finite(c.Tolerance)
	if hasTolerance { // Keep rounding errors such as 1e-60 from squeezing the rest.
		logY.floor = math.Pow10(int(math.Round(log10(c.Tolerance))) - 6)
	}
	for _, s := range c.Series {
		for _, curve := range append([]Curve{s.Line, {s.Band.X, s.Band.Low}, {s.Band.X, s.Band.High}}, s.Thin...) {
			for i := range min(len(curve.X), len(curve.Y)) {
				if finite(curve.X[i]) && finite(curve.Y[i]) {
					linearX.add(curve.X[i])
					logX.add(curve.X[i])
					logY.add(math.Abs(curve.Y[i]))
				}
			}
		}
	}
	if !linearX.filled {
		return f.empty()
	}
	if hasTolerance {
		logY.add(c.Tolerance)
	}
	x := logAxis(c.XLabel, logX, 8)
	if !c.LogX {
		ticks := 6
		if span := linearX.high - linearX.low; span >= 1 && span < 6 && span == math.Trunc(span) {
			ticks = int(span) // No half iterations.
		}
		x = linearAxis(c.XLabel, linearX, ticks)
	}
	p := f.panel(f.row(plotHeight), x, logAxis(c.YLabel, logY, 8))
	trace := func(curve Curve) []vg.Point { return thinLine(p.trace(curve.absolute())) }

	for _, s := range c.Series {
		f.shade(s.Style, trace(Curve{s.Band.X, s.Band.Low}), trace(Curve{s.Band.X, s.Band.High}))
		for _, run := range s.Thin {
			line := trace(run)
			f.draw(pen{color: s.Style.color(faint), width: 0.6}, line)
			f.mark(s.Style, 1.5, line[max(0, len(line)-1):]...)
		}
	}
	var entries []entry
	for _, s := range c.Series {
		f.markedLine(s.Style, trace(s.Line))
		entries = append(entries, lineEntry(s.Name, s.Style))
	}
	if hasTolerance {
		level := p.y.share(c.Tolerance)
		f.draw(tolerancePen, []vg.Point{p.place(0, level), p.place(1, level)})
		entries = append(entries, entry{name: "tolerance " + number(c.Tolerance, 3), pen: tolerancePen})
	}
	return f.finish(entries)
}

func (c Curve) absolute() Curve {
	y := make([]float64, len(c.Y))
	for i, v := range c.Y {
		y[i] = math.Abs(v)
	}
	return Curve{c.X, y}
}

func (f *Figure) markedLine(s Style, line []vg.Point) {
	f.draw(s.line(), line)
	f.mark(s, 2.6, spaced(line, s)...)
}

// shade fills the area between two lines that run the same way.
func (f *Figure) shade(s Style, low, high []vg.Point) {
	if len(low) > 0 && len(high) > 0 {
		outline := slices.Concat(low, high)
		slices.Reverse(outline[len(low):])
		f.draw(s.shade(), outline)
	}
}

// Draw lays the chart out.
func (c Profile) Draw() *Figure {
	f := newFigure(c.Title)
	var instances int
	var largest float64
	exponents := make([][]float64, len(c.Series))
	for i, s := range c.Series {
		instances += len(s.Ratios)
		for _, ratio := range s.Ratios {
			if finite(ratio) {
				exponent := math.Log2(max(ratio, 1))
				exponents[i] = append(exponents[i], exponent)
				largest = max(largest, exponent)
			}
		}
		slices.Sort(exponents[i])
	}
	if instances == 0 {
		return f.empty()
	}
	end := max(largest*1.06, 0.01)
	if largest == 0 {
		end = 1
	}
	p := f.panel(f.row(plotHeight),
		ratioAxis(cmp.Or(c.XLabel, "performance ratio τ (log₂ scale)"), end),
		linearAxis(cmp.Or(c.YLabel, "share of instances ρ(τ)"), extent{high: 1}, 5))
	var entries []entry
	for i, s := range c.Series {
		if len(s.Ratios) > 0 {
			f.markedLine(s.Style, thinLine(p.trace(steps(exponents[i], len(s.Ratios), end))))
		}
		entries = append(entries, lineEntry(s.Name, s.Style))
	}
	return f.finish(entries)
}

// steps is the share of all instances at or below each sorted value, from 0 to end.
func steps(sorted []float64, instances int, end float64) Curve {
	c := Curve{X: []float64{0}, Y: []float64{0}}
	for i, v := range sorted {
		if last := len(c.X) - 1; v > c.X[last] {
			c.X, c.Y = append(c.X, v, v), append(c.Y, c.Y[last], 0)
		}
		c.Y[len(c.Y)-1] = float64(i+1) / float64(instances)
	}
	return Curve{append(c.X, end), append(c.Y, c.Y[len(c.Y)-1])}
}

// ratioAxis takes log₂ τ from 0 to end and is labelled with τ.
func ratioAxis(name string, end float64) axis {
	share := func(exponent float64) float64 { return 0.015 + 0.985*exponent/end }
	a := axis{name: name, share: share}
	if end < 2 {
		step, _ := roundStep((math.Exp2(end) - 1) / 5)
		for ratio := 1.0; math.Log2(ratio) <= end; ratio += step {
			a.ticks = append(a.ticks, plot.Tick{Value: share(math.Log2(ratio)), Label: number(ratio, 6)})
		}
		return a
	}
	for power := 0; float64(power) <= end; power += int(math.Ceil(end / 10)) {
		text := "2" + raise + strconv.Itoa(power) + raise
		if end < 14 {
			text = strconv.Itoa(1 << power)
		}
		a.ticks = append(a.ticks, plot.Tick{Value: share(float64(power)), Label: text})
	}
	return a
}

// Draw lays the chart out.
func (c Scaling) Draw() *Figure {
	f := newFigure(c.Title)
	var x, y logExtent
	points := make([][][]float64, len(c.Series))
	for k, s := range c.Series {
		for i := range min(len(s.X), len(s.Y)) {
			if finite(s.X[i]) && finite(s.Y[i]) && s.X[i] >= 0 && s.Y[i] >= 0 {
				x.add(s.X[i])
				y.add(s.Y[i])
				points[k] = append(points[k], []float64{s.X[i], s.Y[i]})
			}
		}
	}
	if !x.positive.filled && !x.zero {
		return f.empty()
	}
	p := f.panel(f.row(plotHeight), logAxis(c.XLabel, x, 8), logAxis(c.YLabel, y, 8))
	var entries []entry
	for k, s := range c.Series {
		line := thinLine(p.trace(sortedCurve(points[k])))
		f.draw(s.Style.line(), line)
		f.mark(s.Style, 2.8, line...)
		entries = append(entries, lineEntry(s.Name, s.Style))
		for _, v := range points[k][:min(len(points[k]), maxLinesShown)] {
			tip := clean(s.Name) + tipLine(c.XLabel, v[0], 9) + tipLine(c.YLabel, v[1], 4)
			f.targets = append(f.targets, target{places: []vg.Point{p.at(v[0], v[1])}, tip: tip})
		}
	}
	return f.finish(entries)
}

// sortedCurve joins the finite pairs from left to right. Ties follow the
// trend: downwards, or upwards as in a front with one objective maximised.
func sortedCurve(pairs [][]float64) Curve {
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(v []float64) bool { return !complete(v, 2) })
	slices.SortFunc(pairs, func(a, b []float64) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(b[1], a[1])) })
	if len(pairs) > 0 && pairs[0][1] < pairs[len(pairs)-1][1] {
		slices.SortFunc(pairs, func(a, b []float64) int { return slices.Compare(a[:2], b[:2]) })
	}
	var c Curve
	for _, v := range pairs {
		c.X, c.Y = append(c.X, v[0]), append(c.Y, v[1])
	}
	return c
}
