package pareto

import (
	"slices"

	"github.com/condg/condg/framework"
)

// solved is where a solve ended, with what it learnt.
type solved struct {
	Point
	memory framework.Memory
}

func pointsOf(list []*solved) []Point {
	points := make([]Point, len(list))
	for k, s := range list {
		points[k] = s.Point
	}
	return points
}

// mostMemory bounds, in bytes, what the points keep for warm starts.
const mostMemory = 128 << 20

// forgetOldest drops the memories that do not fit, oldest first.
func forgetOldest(list []*solved) {
	total := 0
	for _, s := range slices.Backward(list) {
		if total += s.memory.Bytes(); total > mostMemory {
			s.memory = framework.Memory{}
		}
	}
}
