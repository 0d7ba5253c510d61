// Package problems holds test problems from the literature, ready for package framework.
//
//	builtin, _ := problems.Find("JOS1")
//	instance, err := builtin.New(problems.Options{Size: 5})
//	result, err := framework.Solve(ctx, instance.Problem, nil, framework.Settings{})
package problems

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/stepsize"
)

// MaxSize is the most variables that a built-in problem may have.
const MaxSize = 10_000_000

// Builtin is an entry of the catalogue.
type Builtin struct {
	Name string
	// Description gives the objectives and the box in one line.
	Description string
	// Source names the publication whose definition this follows.
	Source string
	// Size is the usual number of variables.
	Size int
	// MinSize is the least size of a problem that takes any, and 0 if Size is fixed.
	MinSize int
	// Convex says that every objective is convex on the box.
	Convex bool

	build func(Options) Instance
}

// Options choose one instance of a built-in problem. The zero value gives the usual one.
type Options struct {
	// Size is the number of variables.
	Size int
	// Seed fixes the data of the problems that have random data.
	Seed uint64
}

// Instance is a problem of a definite size.
type Instance struct {
	// Name is the built-in problem's.
	Name    string
	Problem framework.Problem
	// Holder holds constants that are valid on the box. It is zero if none are known.
	Holder stepsize.Holder
	// Convex says that every objective is convex on the box.
	Convex bool
}

// All lists the catalogue by name.
func All() []Builtin {
	all := slices.Concat(quadratics(), nonconvex(), manFamily())
	slices.SortFunc(all, func(a, b Builtin) int { return cmp.Compare(a.Name, b.Name) })
	return all
}

// Find looks a problem up by its exact name.
func Find(name string) (Builtin, bool) {
	for _, b := range All() {
		if b.Name == name {
			return b, true
		}
	}
	return Builtin{}, false
}

// New builds an instance.
func (b Builtin) New(options Options) (Instance, error) {
	if b.build == nil {
		return Instance{}, fmt.Errorf("%q is not from the catalogue; use Find or All", b.Name)
	}
	options.Size = cmp.Or(options.Size, b.Size)
	if err := b.checkSize(options.Size); err != nil {
		return Instance{}, err
	}
	instance := b.build(options)
	instance.Name, instance.Convex = b.Name, b.Convex
	return instance, nil
}

func (b Builtin) checkSize(n int) error {
	switch {
	case b.MinSize == 0 && n != b.Size:
		return fmt.Errorf("%s always has %d variables, not %d", b.Name, b.Size, n)
	case n < b.MinSize || n > MaxSize:
		return fmt.Errorf("%s takes from %d to %d variables, not %d", b.Name, b.MinSize, MaxSize, n)
	}
	return nil
}
