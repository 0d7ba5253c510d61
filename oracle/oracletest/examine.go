package oracletest

import (
	"context"
	"errors"
	"slices"
)

// examine plays the trial and returns its first fault, or nil. An error in place
// of an answer comes second to any other fault.
func (s *suite) examine(ctx context.Context, t trial) *fault {
	outcomes, err := s.target.play(ctx, t)
	if err != nil {
		return breakdown(err, min(len(outcomes), len(t.steps)-1))
	}
	var refusal *fault
	for k, step := range t.steps {
		if step.mayFail {
			continue
		}
		f := judge(ctx, s.info, t.models[step.session], step, outcomes[k])
		if f == nil {
			continue
		}
		if f.step = k; f.kind != declined {
			return f
		}
		if refusal == nil {
			refusal = f
		}
	}
	if f := s.dependence(ctx, t, outcomes); f != nil {
		return f
	}
	return refusal
}

func breakdown(err error, step int) *fault {
	f := &fault{kind: crashed, step: step, problem: "it broke down", expected: "an answer", got: err.Error()}
	if errors.Is(err, errHang) {
		f.kind = hung
	}
	return f
}

// dependence looks for answers that change with what they must not depend on.
func (s *suite) dependence(ctx context.Context, t trial, outcomes []outcome) *fault {
	for k, step := range t.steps {
		if t.afresh == nil || k == 0 || !t.afresh(step) {
			continue
		}
		problem := "a cold request is not answered as in a new session"
		if !step.request.Cold {
			problem = "it declares no warm start, but an answer depends on the session's earlier requests"
		}
		if f := s.compareAlone(ctx, t, outcomes, []int{k}, problem); f != nil {
			return f
		}
	}
	if len(t.models) == 1 || len(t.models) > maxComparedSessions {
		return nil
	}
	for session := range t.models {
		var own []int
		for k, step := range t.steps {
			if step.session == session {
				own = append(own, k)
			}
		}
		if f := s.compareAlone(ctx, t, outcomes, own, "a session's answer depends on another session"); f != nil {
			return f
		}
	}
	return nil
}

// maxComparedSessions spares the trials that are large only for their messages' sake.
const maxComparedSessions = 8

// compareAlone plays the steps at these positions by themselves.
func (s *suite) compareAlone(ctx context.Context, t trial, outcomes []outcome, positions []int, problem string) *fault {
	var steps []step
	for _, k := range positions {
		steps = append(steps, t.steps[k])
	}
	alone, err := s.target.play(ctx, t.withSteps(steps))
	if err != nil {
		return breakdown(err, slices.Max(positions))
	}
	for at, k := range positions {
		if !samePoint(alone[at], outcomes[k]) {
			return &fault{step: k, problem: problem, expected: "as alone, " + describeOutcome(alone[at]), got: describeOutcome(outcomes[k])}
		}
	}
	return nil
}
