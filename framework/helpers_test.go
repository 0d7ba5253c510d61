package framework_test

import (
	"context"
	"testing"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/plugins/native"
	"github.com/condg/condg/problems"
)

// distanceTo has one squared distance for each target, on [−1, 1]ⁿ.
func distanceTo(targets ...[]float64) framework.Problem {
	var p framework.Problem
	for range targets[0] {
		p.Lower, p.Upper = append(p.Lower, -1), append(p.Upper, 1)
	}
	for _, target := range targets {
		p.Objectives = append(p.Objectives, framework.Objective{
			Func: func(x []float64) (sum float64) {
				for j, v := range target {
					sum += (x[j] - v) * (x[j] - v)
				}
				return sum
			},
			Grad: func(grad, x []float64) {
				for j, v := range target {
					grad[j] = 2 * (x[j] - v)
				}
			},
		})
	}
	return p
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// published lists the problems of the published table.
func published() []string {
	return []string{"BK1", "IKK1", "IM1", "JOS1", "Lov1", "MAN1", "MAN2", "MAN3", "MGH33", "MHHM2", "SP1", "Toi8", "VU1", "VU2"}
}

func builtin(tb testing.TB, name string, size int, robust bool, seed uint64) (problems.Instance, *framework.Solver) {
	tb.Helper()
	entry, _ := problems.Find(name)
	instance := must(entry.New(problems.Options{Size: size}))
	if robust {
		instance = must(instance.Robust(must(instance.DrawUncertainty(seed))))
	}
	return instance, must(framework.NewSolver(tb.Context(), instance.Problem))
}

// watch is a Recorder made of one function.
type watch func(it *framework.Iterate) error

func (watch) Init() error                          { return nil }
func (w watch) Record(it *framework.Iterate) error { return w(it) }

// tampered is the native oracle with its answers altered.
type tampered struct {
	framework.Session
	alter func(request *framework.Request, answer *framework.Answer) error
}

func (o tampered) Open(ctx context.Context, model *framework.Model) (framework.Session, error) {
	session, err := native.Oracle{}.Open(ctx, model)
	return tampered{session, o.alter}, err
}

func (o tampered) Solve(ctx context.Context, request *framework.Request, answer *framework.Answer) error {
	if err := o.Session.Solve(ctx, request, answer); err != nil {
		return err
	}
	return o.alter(request, answer)
}
