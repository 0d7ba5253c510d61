package host

import (
	"slices"
	"time"

	"github.com/condg/condg/internal/wire"
	"github.com/condg/condg/oracle"
)

// These bound the bytes of one session's history, and of all those of one link.
const (
	historyLimit    = 4 << 20
	allHistoryLimit = 32 << 20
)

// history is what a warm session has been asked. Replaying it restores the
// basis, so a run goes on unchanged when another run's request kills their
// process. A session that outgrows a limit restarts cold instead.
type history struct {
	// blocks hold each call's gradients and offsets. Growing one slice would
	// spend more on copying than the transport spends in all.
	blocks [][]float64
	// unusual holds, by position, the few calls that are cold or on a subset.
	unusual      map[int]callOptions
	calls, bytes int
	solverTime   time.Duration
	overflowed   bool
}

type callOptions struct {
	subset []uint32
	cold   bool
}

// remember adds the session's answered call to its history.
func (l *link) remember(s *session) {
	if s.history.overflowed {
		return
	}
	size := callBytes(&s.solve)
	if s.history.bytes+size > historyLimit || l.remembered+size > allHistoryLimit {
		l.forget(s)
		s.history.overflowed = true
		return
	}
	s.history.record(&s.solve, s.solver)
	s.history.bytes += size
	l.remembered += size
}

func (l *link) forget(s *session) {
	l.remembered -= s.history.bytes
	s.history = history{}
}

const floatSize = 8

func callBytes(solve *wire.Solve) int {
	const mapEntrySize = 96
	size := floatSize * (len(solve.Gradients) + len(solve.Offsets))
	if solve.Cold || len(solve.Subset) > 0 {
		size += mapEntrySize
	}
	return size
}

func (h *history) record(solve *wire.Solve, took time.Duration) {
	const firstBlock, largestBlock = 8, 256
	width := len(solve.Gradients) + len(solve.Offsets)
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
