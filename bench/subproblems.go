//go:build glpk && clp

package main

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/plugins/clp"
	"github.com/condg/condg/plugins/glpk"
	"github.com/condg/condg/plugins/native"
	"github.com/condg/condg/problems"
)

// sequence is the subproblems of one vanilla run on JOS1. It is also the oracle that records them.
type sequence struct {
	framework.Session
	model    *framework.Model
	requests []framework.Request
}

func (s *sequence) Open(ctx context.Context, model *framework.Model) (_ framework.Session, err error) {
	s.model = model
	s.Session, err = native.Oracle{}.Open(ctx, model)
	return s, err
}

func (s *sequence) Solve(ctx context.Context, request *framework.Request, answer *framework.Answer) error {
	s.requests = append(s.requests, framework.Request{Gradients: slices.Clone(request.Gradients), Offsets: slices.Clone(request.Offsets)})
	return s.Session.Solve(ctx, request, answer)
}

func record(ctx context.Context, jos1 problems.Instance, iterations int) (*sequence, error) {
	s := &sequence{}
	_, err := framework.Solve(ctx, jos1.Problem, nil, framework.Settings{Variant: framework.Vanilla, MaxIterations: iterations, Oracle: s})
	return s, err
}

// warmTimes returns each oracle's time for one warm subproblem, all in this process.
func (s *sequence) warmTimes(ctx context.Context, repeats int, oracles ...framework.Oracle) ([]time.Duration, error) {
	runtime.LockOSThread() // GLPK demands it
	defer runtime.UnlockOSThread()
	var passes []func() error
	for _, oracle := range oracles {
		session, err := oracle.Open(ctx, s.model)
		if err != nil {
			return nil, err
		}
		defer func() { _ = session.Close() }()
		var answer framework.Answer
		passes = append(passes, func() error {
			for k := range s.requests {
				if err := session.Solve(ctx, &s.requests[k], &answer); err != nil {
					return err
				}
			}
			return nil
		})
	}
	if _, err := medians(1, passes...); err != nil {
		return nil, err
	}
	times, err := medians(repeats, passes...)
	for k := range times {
		times[k] /= time.Duration(len(s.requests))
	}
	return times, err
}

func (b *bench) boxTimes(ctx context.Context, n, iterations int, oracles ...framework.Oracle) ([]time.Duration, error) {
	entry, _ := problems.Find("JOS1")
	jos1, err := entry.New(problems.Options{Size: n})
	if err != nil {
		return nil, err
	}
	s, err := record(ctx, jos1, iterations)
	if err != nil {
		return nil, err
	}
	return s.warmTimes(ctx, b.repeats, oracles...)
}

func (b *bench) subproblems(ctx context.Context) error {
	times, err := b.boxTimes(ctx, 10_000, 100, native.Oracle{}, glpk.New(), clp.New())
	if err != nil {
		return err
	}
	printRow("one subproblem, box, n = 10,000", times[0], "warm GLPK", times[1], "10×")
	printRow("the same", times[0], "warm Clp", times[2], "")
	if err := b.growth(ctx); err != nil {
		return err
	}
	jos1, u, err := instance("JOS1", 100, 1)
	if err != nil {
		return err
	}
	if jos1, err = jos1.Robust(u); err != nil {
		return err
	}
	s, err := record(ctx, jos1, 30)
	if err != nil {
		return err
	}
	if times, err = s.warmTimes(ctx, b.repeats, native.Oracle{}, glpk.New(), clp.New()); err != nil {
		return err
	}
	printRow("one subproblem, robust, n = 100", times[0], "warm GLPK", times[1], "3×")
	printRow("the same", times[0], "warm Clp", times[2], "3×")
	return nil
}

// weighed is the native oracle, noting the bytes that opening a session allocates. Solving allocates none.
type weighed struct{ bytes uint64 }

func (w *weighed) Open(ctx context.Context, model *framework.Model) (framework.Session, error) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	session, err := native.Oracle{}.Open(ctx, model)
	runtime.ReadMemStats(&after)
	w.bytes = after.TotalAlloc - before.TotalAlloc
	return session, err
}

func (b *bench) growth(ctx context.Context) error {
	var small, large weighed
	smallTime, err := b.boxTimes(ctx, 100_000, 20, &small)
	if err != nil {
		return err
	}
	largeTime, err := b.boxTimes(ctx, 1_000_000, 20, &large)
	if err != nil {
		return err
	}
	printRow(fmt.Sprintf("box, n = 100,000 (%d MB)", small.bytes/1e6), smallTime[0],
		fmt.Sprintf("n = 1,000,000 (%d MB)", large.bytes/1e6), largeTime[0], "at most 15×")
	return nil
}
