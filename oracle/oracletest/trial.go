package oracletest

import (
	"slices"

	"github.com/condg/condg/oracle"
)

// trial is a few sessions and the requests put to them, in order.
type trial struct {
	name string
	// models has an entry for each session. Sessions may share a model.
	models []*oracle.Model
	steps  []step
	// batched sends neighbouring steps of different sessions in one message.
	batched bool
	// padding is the bytes added to each message.
	padding int
	// afresh, if set, picks the steps whose answers must not depend on the
	// session's earlier ones.
	afresh func(step) bool
}

type step struct {
	session int
	request *oracle.Request
	// known is the minimum in closed form, if there is one.
	known *float64
	// mayFail says that the request is beyond any solver, so its outcome is not judged.
	mayFail bool
}

// outcome is what an oracle made of a step.
type outcome struct {
	answer oracle.Answer
	err    error
}

// single is one session with these requests.
func single(name string, model *oracle.Model, requests ...*oracle.Request) trial {
	t := trial{name: name, models: []*oracle.Model{model}}
	for _, request := range requests {
		t.steps = append(t.steps, step{request: request})
	}
	return t
}

// withSteps keeps only the sessions that the steps use.
func (t trial) withSteps(steps []step) trial {
	var kept []int
	models := t.models
	t.models, t.steps = nil, slices.Clone(steps)
	for k, s := range steps {
		at := slices.Index(kept, s.session)
		if at < 0 {
			at, kept, t.models = len(kept), append(kept, s.session), append(t.models, models[s.session])
		}
		t.steps[k].session = at
	}
	return t
}

// clone shares no memory with t, but its sessions share models as t's do.
func (t trial) clone() trial {
	models := t.models
	t.models, t.steps = slices.Clone(models), slices.Clone(t.steps)
	for k, model := range models {
		if first := slices.Index(models, model); first < k {
			t.models[k] = t.models[first]
		} else {
			t.models[k] = cloneModel(model)
		}
	}
	for k, s := range t.steps {
		r := *s.request
		r.Gradients, r.Offsets, r.Subset = slices.Clone(r.Gradients), slices.Clone(r.Offsets), slices.Clone(r.Subset)
		t.steps[k].request = &r
	}
	return t
}

func cloneModel(model *oracle.Model) *oracle.Model {
	c := &oracle.Model{
		Lower: slices.Clone(model.Lower), Upper: slices.Clone(model.Upper),
		Constraints: slices.Clone(model.Constraints), G: slices.Clone(model.G),
	}
	for r, row := range c.Constraints {
		c.Constraints[r].Index, c.Constraints[r].Value = slices.Clone(row.Index), slices.Clone(row.Value)
	}
	for i := range c.G {
		c.G[i] = slices.Clone(c.G[i])
		for k, term := range c.G[i] {
			c.G[i][k] = slices.Clone(term)
			for p, piece := range term {
				c.G[i][k][p].Index, c.G[i][k][p].Value = slices.Clone(piece.Index), slices.Clone(piece.Value)
			}
		}
	}
	return c
}

// requestsOn lists the requests of every session on the model.
func (t trial) requestsOn(model *oracle.Model) (requests []*oracle.Request) {
	for _, s := range t.steps {
		if t.models[s.session] == model {
			requests = append(requests, s.request)
		}
	}
	return requests
}

// refusal says why the trial is beyond the declared limits, if it is.
func (t trial) refusal(info oracle.Info) error {
	for _, model := range t.models {
		if err := info.Accepts(model); err != nil {
			return err
		}
	}
	return nil
}
