package host

import (
	"slices"
	"time"

	"github.com/condg/condg/internal/wire"
	"github.com/condg/condg/oracle"
)

// historyLimit bounds the bytes of one session's history.
const historyLimit = 4 << 20

// history is what a warm session has been asked. Replaying it restores the
// basis, so a run goes on unchanged when another run's request kills their
// process. A session that outgrows the limit restarts cold instead.
type history struct {
	// blocks hold each call's gradients and offsets. Growing one slice would
	// spend more on copying than the transport spends in all.
	blocks [][]float64
	// unusual holds, by position, the few calls that are cold or on a subset.
	unusual    map[int]callOptions
	calls      int
	solverTime time.Duration
	overflowed bool
}

type callOptions struct {
	subset []uint32
	cold   bool
}

func (h *history) record(solve *wire.Solve, took time.Duration) {
	const floatSize, firstBlock, largestBlock = 8, 8, 256
	width := len(solve.Gradients) + len(solve.Offsets)
	if h.overflowed || (h.calls+1)*width*floatSize > historyLimit {
		*h = history{overflowed: true}
		return
	}
	last := len(h.blocks) - 1
	if last < 0 || len(h.blocks[last]) == cap(h.blocks[last]) {
		calls := min(max(h.calls, firstBlock), largestBlock, historyLimit/(width*floatSize)-h.calls)
		h.blocks = append(h.blocks, make([]float64, 0, calls*width))
		last++
	}
	h.blocks[last] = append(append(h.blocks[last], solve.Gradients...), solve.Offsets...)
	if solve.Cold || len(solve.Subset) > 0 {
		if h.unusual == nil {
			h.unusual = map[int]callOptions{}
		}
		h.unusual[h.calls] = callOptions{solve.Subset, solve.Cold}
	}
	h.calls++
	h.solverTime += took
}

// solves rebuilds the recorded calls.
func (h *history) solves(id uint64, model *oracle.Model) []*wire.Solve {
	m, n := len(model.G), len(model.Lower)
	solves := make([]*wire.Solve, 0, h.calls)
	for _, block := range h.blocks {
		for call := range slices.Chunk(block, m*n+m) {
			options := h.unusual[len(solves)]
			solves = append(solves, &wire.Solve{
				Session: id, Gradients: call[:m*n], Offsets: call[m*n:], Subset: options.subset, Cold: options.cold,
			})
		}
	}
	return solves
}
