package pareto

import (
	"cmp"
	"context"
	"slices"
)

// exactBudget is the work allowed for an exact hypervolume, in comparisons of two boxes.
// Counting work instead of time makes the result the same on every machine.
const exactBudget = 400_000_000

// slicer measures a union of boxes by the WFG recursion (While, Bradstreet and
// Barone): a box adds its own volume, less the union of its overlaps with the
// earlier boxes. In order of one side, those overlaps have one dimension fewer.
type slicer struct {
	ctx    context.Context
	budget int64
	// overlaps[m] is room for the boxes of m dimensions.
	overlaps [][][]float64
}

// sliceUnion needs nondominated boxes. It gives up when the budget or the context ends.
func sliceUnion(ctx context.Context, boxes [][]float64, budget int64) (volume float64, finished bool) {
	if n := int64(len(boxes)); n*(n-1)/2 > budget {
		return 0, false
	}
	s := &slicer{ctx, budget, make([][][]float64, len(boxes[0]))}
	volume = s.union(slices.Clone(boxes))
	return volume, s.budget >= 0
}

func (s *slicer) union(boxes [][]float64) float64 {
	if len(boxes) == 0 {
		return 0
	}
	if len(boxes) <= 2 {
		return smallUnion(boxes)
	}
	if len(boxes) > 16 && s.ctx.Err() != nil {
		s.budget = -1
	}
	slices.SortFunc(boxes, func(a, b []float64) int { return cmp.Compare(b[0], a[0]) })
	if len(boxes[0]) == 2 {
		return unionArea(boxes)
	}
	volume := 0.0
	for k, box := range boxes {
		if s.budget < 0 {
			break
		}
		volume += box[0] * (boxVolume(box[1:]) - s.union(s.overlap(box[1:], boxes[:k])))
	}
	return volume
}

func smallUnion(boxes [][]float64) float64 {
	if len(boxes) == 1 {
		return boxVolume(boxes[0])
	}
	shared := 1.0
	for i, side := range boxes[0] {
		shared *= min(side, boxes[1][i])
	}
	return boxVolume(boxes[0]) + (boxVolume(boxes[1]) - shared)
}

// overlap intersects face with the earlier boxes, less their first side, and
// drops each intersection that lies inside another.
func (s *slicer) overlap(face []float64, earlier [][]float64) [][]float64 {
	m, count := len(face), 0
	room := s.overlaps[m]
	for _, other := range earlier {
		if count == len(room) {
			room = append(room, make([]float64, m))
		}
		box := room[count]
		for i, side := range other[1:] {
			box[i] = min(side, face[i])
		}
		s.budget -= 2
		count = s.admit(room[:count+1])
	}
	s.overlaps[m] = room
	return room[:count]
}

// admit adds the last box to the nondominated ones before it. It moves those that remain to the front, and counts them.
func (s *slicer) admit(boxes [][]float64) int {
	box, count := boxes[len(boxes)-1], 0
	for k, other := range boxes[:len(boxes)-1] {
		if noWorse(box, other) {
			// A box that fits in another can have swallowed none, so nothing has moved.
			s.budget -= int64(k)
			return len(boxes) - 1
		}
		if !noWorse(other, box) {
			boxes[count], boxes[k] = other, boxes[count]
			count++
		}
	}
	s.budget -= int64(len(boxes))
	boxes[count], boxes[len(boxes)-1] = box, boxes[count]
	return count + 1
}
