// Package polytope prepares a feasible set: it proves it nonempty and bounded,
// and draws points from it.
package polytope

import (
	"context"
	"fmt"
	"sync"

	"github.com/condg/condg/internal/verify"
	"github.com/condg/condg/subproblem"
)

// Set is a nonempty, bounded polytope. It is safe for concurrent use.
type Set struct {
	// model has one objective and no g.
	model *verify.Model

	mutex  sync.Mutex
	walker *walker
}

// New checks the model's set, and replaces its infinite bounds by finite ones
// that no feasible point reaches.
func New(ctx context.Context, model *subproblem.Model, variableName func(int) string) (*Set, error) {
	bare := &subproblem.Model{Lower: model.Lower, Upper: model.Upper, Constraints: model.Constraints, G: make([]subproblem.Polyhedral, 1)}
	if err := enclose(ctx, bare, variableName); err != nil {
		return nil, err
	}
	if err := bare.Validate(); err != nil {
		return nil, err
	}
	return &Set{model: verify.NewModel(bare)}, nil
}

// Model returns the set as a model with one objective and no g.
func (s *Set) Model() *verify.Model { return s.model }

// ConstraintName describes constraint r for a message.
func ConstraintName(model *subproblem.Model, r int) string {
	if name := model.Constraints[r].Name; name != "" {
		return fmt.Sprintf("constraint %q", name)
	}
	return fmt.Sprintf("constraint %d", r+1)
}
