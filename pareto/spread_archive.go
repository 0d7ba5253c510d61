package pareto

import (
	"math"
	"slices"

	"github.com/condg/condg/internal/holes"
)

// tradeOff bounds the exchange rate between scaled objectives: a gain of less than
// this share of the loss elsewhere is no gain.
const tradeOff = 1e-4

// archive holds points of which none beats or nearly repeats another.
type archive struct {
	members []*member
	// byID holds nil for members that have left.
	byID  []*member
	graph holes.Graph
	// best and worst hold the extreme members for each objective.
	best, worst []*member
	// A member's place is (F − origin) / scales. Places nearer than twin are the same.
	origin, scales []float64
	twin           float64
}

type member struct {
	*solved
	id    int
	place []float64
	// pushed says that an objective has been minimised from here.
	pushed bool
}

func (a *archive) placeOf(f []float64) []float64 {
	y := make([]float64, len(f))
	for i, v := range f {
		y[i] = (v - a.origin[i]) / a.scales[i]
	}
	return y
}

// compare tells, under bounded trade-offs, whether p is no worse than q and whether q is no worse than p.
func compare(p, q []float64) (pWins, qWins bool, squaredDistance float64) {
	total, low, high := 0.0, math.Inf(1), math.Inf(-1)
	for i, v := range p {
		d := v - q[i]
		total, squaredDistance = total+d, squaredDistance+d*d
		if d < low {
			low = d
		}
		if d > high {
			high = d
		}
	}
	return high+tradeOff*(total-high) <= 0, low+tradeOff*(total-low) >= 0, squaredDistance
}

// verdict is what the archive would do with a point.
type verdict struct {
	welcome  bool
	displace []int
	nearest  float64
}

// judge welcomes an unbeaten point that is clear of the members. It also welcomes
// one that beats a member or extends the front, in place of those that it crowds.
func (a *archive) judge(f []float64, clearance float64) verdict {
	y, v := a.placeOf(f), verdict{nearest: math.Inf(1)}
	clearance = max(clearance, a.twin)
	var crowded []int
	for _, p := range a.members {
		loses, wins, squared := compare(p.place, y)
		switch {
		case loses:
			return verdict{}
		case wins:
			v.displace = append(v.displace, p.id)
		case squared < a.twin*a.twin:
			crowded = append(crowded, p.id)
		}
		v.nearest = min(v.nearest, squared)
	}
	v.nearest = math.Sqrt(v.nearest)
	v.welcome = v.nearest >= clearance || v.nearest >= a.twin/100 && len(v.displace) > 0 || v.nearest >= a.twin && a.extends(y)
	v.displace = append(v.displace, crowded...)
	return v
}

// extends reports whether y is noticeably better than every member in some objective.
func (a *archive) extends(y []float64) bool {
	for i, p := range a.best {
		if y[i] < p.place[i]-a.twin {
			return true
		}
	}
	return false
}

// offer adds a point if it is welcome, and then returns its distance from the nearest older one.
func (a *archive) offer(s *solved, clearance float64) float64 {
	v := a.judge(s.F, clearance)
	if !v.welcome {
		return 0
	}
	p := &member{solved: s, place: a.placeOf(s.F)}
	p.id = a.graph.Add(p.place)
	a.members, a.byID = append(a.members, p), append(a.byID, p)
	a.rank(p)
	a.remove(v.displace...)
	return v.nearest
}

func (a *archive) remove(ids ...int) {
	if len(ids) == 0 {
		return
	}
	a.graph.Remove(ids...)
	for _, id := range ids {
		a.byID[id] = nil
	}
	a.members = slices.DeleteFunc(a.members, func(p *member) bool { return a.byID[p.id] == nil })
	a.best, a.worst = nil, nil
	for _, p := range a.members {
		a.rank(p)
	}
}

// rank lets a member take over as the best or worst in an objective. The oldest of near equals stays.
func (a *archive) rank(p *member) {
	const margin = 1e-9
	if a.best == nil {
		a.best, a.worst = slices.Repeat([]*member{p}, len(p.place)), slices.Repeat([]*member{p}, len(p.place))
	}
	for i, v := range p.place {
		if v < a.best[i].place[i]-margin {
			a.best[i] = p
		}
		if v > a.worst[i].place[i]+margin {
			a.worst[i] = p
		}
	}
}

// corners names the members that a front of limited size must keep: the best in
// each objective and, if there is room, the worst.
func (a *archive) corners(limit int) (ids []int) {
	for i, p := range a.best {
		if ids = append(ids, p.id); limit >= 2*len(a.best) {
			ids = append(ids, a.worst[i].id)
		}
	}
	return ids
}

// thin drops the most crowded members, but no corner, down to a limit.
func (a *archive) thin(limit int) {
	for len(a.members) > limit {
		id, _ := a.graph.MostCrowded(a.corners(limit))
		a.remove(id)
	}
}

// measureBy changes the scales, and drops the members that are then beaten or repeated.
func (a *archive) measureBy(scales []float64) {
	a.scales = scales
	for _, p := range a.members {
		p.place = a.placeOf(p.F)
	}
	a.graph.Move(func(id int) []float64 { return a.byID[id].place })
	var dropped []int
	for k, p := range a.members {
		for l, other := range a.members {
			beaten, _, squared := compare(other.place, p.place)
			if l != k && (beaten || l < k && squared < a.twin*a.twin) && !slices.Contains(dropped, other.id) {
				dropped = append(dropped, p.id)
				break
			}
		}
	}
	a.remove(dropped...)
}
