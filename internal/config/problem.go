package config

import (
	"cmp"
	"context"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/condg/condg/framework"
)

// kind is one way to state a problem.
type kind struct {
	// keys are its own. An entry that has the first is of this kind.
	keys []string
	// define reports its faults to the loader, and its result then goes unused.
	define func(l *loader, entry *node) definition
}

func kinds() []kind { return []kind{builtinKind()} }

func (k kind) allKeys() []string {
	return slices.Concat(k.keys, []string{"name", "holder", "start_points"}, sharedKeys())
}

// definition is what a kind makes of an entry.
type definition struct {
	problem    framework.Problem
	objectives []Objective
	variables  []Variable
	holder     holderSpec
	// resolved is a struct with the kind's keys, for the manifest.
	resolved any
}

// expandShorthand turns the entry BK1 into {builtin: BK1}.
func expandShorthand(entry *node) {
	if entry.kind == yaml.ScalarNode && !entry.null {
		name := *entry
		name.key, name.keyAt = "builtin", name.at
		*entry = node{at: entry.at, key: entry.key, kind: yaml.MappingNode, children: []*node{&name}}
	}
}

func problemName(entry *node) *node { return cmp.Or(entry.get("name"), entry.get("builtin")) }

// readProblems returns an error only on cancellation.
func (l *loader) readProblems(ctx context.Context, root *node) error {
	list := l.top.get("problems")
	if list == nil {
		l.fail(root.at, "there are no problems; add some, as in `problems: [{builtin: BK1}]`")
		return nil
	}
	names := map[string]place{}
	for _, entry := range l.list(list) {
		expandShorthand(entry)
		if k, ok := l.kindOf(entry); ok {
			l.readProblem(ctx, entry, k, l.readName(entry, names))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// kindOf also checks the entry's keys.
func (l *loader) kindOf(entry *node) (kind, bool) {
	all, before := kinds(), l.count
	found := slices.IndexFunc(all, func(k kind) bool { return entry.get(k.keys[0]) != nil })
	if found >= 0 {
		all = all[found : found+1]
	}
	var keys []string
	for _, k := range all {
		keys = append(keys, k.allKeys()...)
	}
	if entry.kind != yaml.MappingNode {
		l.fail(entry.at, "a problem is %s; give a mapping, such as {builtin: BK1}", entry.describe())
		return kind{}, false
	}
	for _, child := range entry.children {
		if slices.Contains(topOnlyKeys(), child.key) {
			l.fail(child.keyAt, "%s applies to the whole experiment; move it to the top level", child.key)
		} else {
			l.knownKey(child, keys)
		}
	}
	if found < 0 && l.count == before {
		l.fail(entry.at, "this entry does not say which problem it is; add builtin: NAME, from `condg list problems`")
	}
	return all[0], found >= 0
}

func (l *loader) readName(entry *node, seen map[string]place) string {
	n := problemName(entry)
	if n == nil {
		l.fail(entry.at, "this problem has no name; add name: NAME")
		return ""
	}
	name, ok := l.name(n)
	if first, repeated := seen[name]; !repeated {
		seen[name] = n.at
	} else if ok {
		l.fail(n.at, "duplicate problem name %q, first given at %s; tell them apart with name: OTHER", name, first)
	}
	return name
}

func (l *loader) readProblem(ctx context.Context, entry *node, k kind, name string) {
	g := l.readGrid(func(key string) *node { return cmp.Or(entry.get(key), l.top.get(key)) })
	before := l.count
	def := k.define(l, entry)
	if n := entry.get("holder"); n != nil && l.mapping(n, "exponent", "constant") {
		def.holder = l.readHolder(n).over(def.holder)
	}
	if l.count > before {
		return
	}
	solver, err := framework.NewSolver(ctx, def.problem)
	if err != nil {
		l.fail(entry.at, "problem %s: %v", name, err)
		return
	}
	points := l.readStartPoints(entry, solver)
	if points != nil {
		g.Starts = len(points)
	}
	l.experiment.Problems = append(l.experiment.Problems, &Problem{
		Name: name, Solver: solver, Objectives: def.objectives, Variables: def.variables,
		Starts: g.Starts, StartPoints: points, Tolerance: g.Tolerance, MaxIterations: g.MaxIterations,
		Steps: l.bindSteps(g.Steps, name, def.holder), Variants: g.Variants,
		Oracles: g.Oracles, OraclePlaces: g.oraclePlaces,
	})
	l.resolved.Problems = append(l.resolved.Problems, resolvedProblem{Name: name, grid: g, StartPoints: points, own: def.resolved})
}

func (l *loader) readStartPoints(entry *node, solver *framework.Solver) [][]float64 {
	list, before := entry.get("start_points"), l.count
	if list == nil {
		return nil
	}
	points, nodes := l.rows(list)
	if l.count > before {
		return nil
	}
	for k, x := range points {
		if err := solver.Feasible(x); err != nil {
			l.fail(nodes[k].at, "start point %d is not feasible: %v; correct or remove it", k+1, err)
		}
	}
	if n := entry.get("starts"); n != nil && int(l.whole(n, 1, maxCount)) != len(points) {
		l.fail(n.at, "starts is %s, but start_points lists %d and replaces the random starts; remove one of the two keys", n.text, len(points))
	}
	return points
}
