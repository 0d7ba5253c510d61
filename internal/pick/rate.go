package pick

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/condg/condg/internal/store"
)

// Rate says that improving Gain by 1 worsens Cost by Rate, the other objectives held fixed.
type Rate struct {
	Gain string  `json:"gain"`
	Cost string  `json:"cost"`
	Rate float64 `json:"rate"`
	// Estimated says that it comes from nearby points, not from the solver's multipliers.
	Estimated bool `json:"estimated"`
}

// rates prices each objective in the first one that trades here. A mixture has row −1.
func (f *Front) rates(point store.Point, row int) []Rate {
	rates, names := []Rate{}, f.objectiveNames()
	normal, estimated := f.normal(point, row)
	base := slices.IndexFunc(normal, func(w float64) bool { return w > 0 })
	for i := base + 1; base >= 0 && i < len(normal); i++ {
		if rate := normal[i] / normal[base]; rate > 0 && !math.IsInf(rate, 0) {
			rates = append(rates, Rate{names[i], names[base], rate, estimated})
		}
	}
	return rates
}

func (f *Front) normal(point store.Point, row int) (normal []float64, estimated bool) {
	m := len(point.F)
	// At an end the multipliers are not unique, and say little about the way inwards.
	end := m == 2 && (row == 0 || row == len(f.Points)-1)
	switch {
	case m == 1 || len(f.Points) == 1:
		return nil, false
	case row >= 0 && !end && f.Trace != nil && f.Trace.Weights[row] != nil:
		return f.Trace.Weights[row], false
	case m == 2:
		return f.secant(point, row < 0), true
	}
	return f.fitPlane(point), true
}

// secant is the normal of the line through a point's two neighbours.
func (f *Front) secant(point store.Point, mixture bool) []float64 {
	sides := [2]store.Point{point, point}
	for i := range sides {
		if beyond := filter(f.Points, func(p store.Point) bool { return f.cost(p, i) < f.cost(point, i) }); len(beyond) > 0 {
			sides[i] = least(beyond, func(p store.Point) float64 { return -f.cost(p, i) })
		}
	}
	scale := f.scaler(f.Points)
	lengths := [2]float64{floats.Distance(scale(sides[0]), scale(point), 2), floats.Distance(scale(sides[1]), scale(point), 2)}
	for i := range sides {
		if mixture {
			if closer, err := f.between(point, sides[i], 1e-5); err == nil {
				sides[i] = closer
			}
		} else if !f.convex() && lengths[1-i] > 0 && lengths[i] > 5*lengths[1-i] {
			sides[i] = point // that neighbour is likely across a break in the front
		}
	}
	return []float64{f.cost(sides[0], 1) - f.cost(sides[1], 1), f.cost(sides[1], 0) - f.cost(sides[0], 0)}
}

// nearest sorts points by their scaled distance from a centre.
func (f *Front) nearest(centre store.Point, points []store.Point) []store.Point {
	scale := f.scaler(f.Points)
	at := scale(centre)
	return slices.SortedStableFunc(slices.Values(points), func(a, b store.Point) int {
		return cmp.Compare(floats.Distance(scale(a), at, 2), floats.Distance(scale(b), at, 2))
	})
}

// fitPlane is the normal of the plane that fits the nearest points, or nil if they define none that trades.
func (f *Front) fitPlane(point store.Point) []float64 {
	m, scale := len(point.F), f.scaler(f.Points)
	near := f.nearest(point, f.Points)[:min(2*m+1, len(f.Points))]
	if len(near) < m {
		return nil
	}
	offsets := mat.NewDense(len(near), m, nil)
	for k, p := range near {
		floats.SubTo(offsets.RawRowView(k), scale(p), scale(point))
	}
	var svd mat.SVD
	if !svd.Factorize(offsets, mat.SVDThinV) {
		return nil
	}
	if s := svd.Values(nil); s[m-2] <= max(3*s[m-1], 1e-6*s[0]) {
		return nil
	}
	var v mat.Dense
	svd.VTo(&v)
	normal := mat.Col(nil, m-1, &v)
	floats.Scale(math.Copysign(1, floats.Sum(normal)), normal)
	for i := range normal {
		low, high := span(f.Points, func(p store.Point) float64 { return p.F[i] })
		if normal[i] <= 0 || low == high {
			return nil
		}
		normal[i] /= high - low
	}
	return normal
}
