package framework

import (
	"github.com/condg/condg/internal/correct"
	"github.com/condg/condg/internal/linear"
)

// Memory carries what a corrective run has learnt, the oracle's useful answers
// and the curvature, to another run of the same Solver that starts nearby. The
// zero value is empty, and copies are independent.
type Memory struct {
	solver *Solver
	learnt correct.Memory
}

// With returns a memory that also has the answers in other, for a run that
// starts between the two. Another Solver's memory adds nothing.
func (m Memory) With(other Memory) Memory {
	switch m.solver {
	case nil:
		return other
	case other.solver:
		m.learnt = m.learnt.With(other.learnt)
	}
	return m
}

// Bytes is roughly how much storage the memory keeps alive.
func (m Memory) Bytes() int { return 8 * m.learnt.Numbers() }

func (r *run) startCorrector() {
	var learnt *correct.Memory
	if memory := r.settings.Memory; memory != nil && memory.solver == r.solver {
		learnt = &memory.learnt
	}
	r.corrector = correct.New(r.model, r.settings.Weights, learnt)
	r.trialGradients = make([]float64, len(r.gradients))
	linear.Carve(len(r.f), &r.g, &r.ceiling)
}

func (r *run) leaveMemory() {
	if r.corrector != nil && r.settings.Memory != nil {
		*r.settings.Memory = Memory{r.solver, r.corrector.Remember()}
	}
}
