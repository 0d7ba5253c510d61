package config

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/condg/condg/internal/text"
)

// variable is a block of the solver's vector, and where it was declared.
type variable struct {
	Variable
	at place
}

// variableSpec is an entry of variables.
type variableSpec struct {
	Name  string `json:"name"`
	Size  int    `json:"size,omitempty"`
	Lower bound  `json:"lower"`
	Upper bound  `json:"upper"`
}

func (s *statement) readVariables(entry *node) {
	entries := s.atMost(optionalList(entry.get("variables")), maxEntries, "entries of variables")
	declaresX := func(n *node) bool { return n.get("name") != nil && n.get("name").text == programVariable }
	if s.program != nil && !slices.ContainsFunc(entries, declaresX) {
		at := entry.get("mps").at
		name := &node{at: at, key: "name", kind: yaml.ScalarNode, text: programVariable}
		entries = slices.Concat([]*node{{at: at, kind: yaml.MappingNode, children: []*node{name}}}, entries)
	}
	if len(optionalList(entry.get("variables"))) == 0 && s.program == nil {
		s.fail(entry.at, "this problem has no variables; add some, as in variables: [{name: x, size: 2, lower: 0, upper: 1}]")
	}
	for _, n := range entries {
		if spec, ok := s.readVariable(n); ok && !s.exhausted() {
			s.addVariable(n, spec)
		}
	}
}

func (s *statement) readVariable(n *node) (spec variableSpec, ok bool) {
	before := s.count
	if !s.mapping(n, "name", "size", "lower", "upper") || s.count > before {
		return spec, false
	}
	if n.get("name") == nil {
		s.fail(n.at, "this variable has no name; add name: NAME")
		return spec, false
	}
	spec.Name = s.symbol(n.get("name"))
	spec.Lower, spec.Upper = s.readBound(n.get("lower"), math.Inf(-1)), s.readBound(n.get("upper"), math.Inf(1))
	if size := n.get("size"); size != nil {
		spec.Size = int(s.whole(size, 1, maxVariables))
	}
	if s.count > before {
		return spec, false
	}
	if s.program != nil && spec.Name == programVariable {
		columns := len(s.program.Columns)
		if spec.Size = cmp.Or(spec.Size, columns); spec.Size != columns {
			s.fail(n.get("size").at, "size is %d, but %s has %s; remove size", spec.Size, s.pathOf(s.spec.MPS), text.Counted(columns, "column"))
		}
	}
	spec.Size = cmp.Or(spec.Size, spec.Lower.size(), spec.Upper.size())
	s.checkBoundSize(n.get("lower"), spec.Lower, spec)
	s.checkBoundSize(n.get("upper"), spec.Upper, spec)
	return spec, s.count == before
}

func (s *statement) addVariable(n *node, spec variableSpec) {
	set, size := &s.def.set, max(1, spec.Size)
	if len(set.lower)+size > maxVariables {
		s.fail(n.at, "the problem has more than %d variables; use fewer", maxVariables)
		return
	}
	if !s.spend(n.at, 2*size) {
		return
	}
	fromProgram := s.program != nil && spec.Name == programVariable
	if fromProgram {
		s.programOffset = len(set.lower)
	}
	set.lower, set.upper = slices.Grow(set.lower, size), slices.Grow(set.upper, size)
	for j := range size {
		lower, upper := spec.Lower.at(j), spec.Upper.at(j)
		if fromProgram {
			lower, upper = max(lower, s.program.Lower[j]), min(upper, s.program.Upper[j])
		}
		if lower > upper || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
			s.fail(n.at, "the feasible set is empty: %s must be at least %g and at most %g; correct its bounds", s.entryName(spec, j), lower, upper)
			return
		}
		set.lower, set.upper = append(set.lower, lower), append(set.upper, upper)
	}
	v := Variable{spec.Name, spec.Size}
	set.variables, s.def.variables = append(set.variables, variable{v, n.at}), append(s.def.variables, v)
	s.spec.Variables = append(s.spec.Variables, spec)
}

func (s *statement) entryName(spec variableSpec, j int) string {
	if spec.Size == 0 {
		return spec.Name
	}
	name := fmt.Sprintf("%s[%d]", spec.Name, j+1)
	if s.program != nil && spec.Name == programVariable {
		return withColumn(name, s.program.Columns[j])
	}
	return name
}
