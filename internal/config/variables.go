package config

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/condg/condg/internal/formula"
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

// bound is one side of a variable: a number for all its entries, or one for each.
type bound struct {
	array
	// data is where the numbers came from, if the bound is a name.
	data *datum
}

func (b bound) at(j int) float64 {
	if b.shape == scalar {
		return b.values[0]
	}
	return b.values[j]
}

// size is 0 for a bound that fits any variable.
func (b bound) size() int {
	if b.shape == scalar {
		return 0
	}
	return len(b.values)
}

// MarshalJSON writes the bound as its key takes it.
func (b bound) MarshalJSON() ([]byte, error) {
	if b.data != nil {
		return json.Marshal(b.data.name)
	}
	spelt := make([]json.RawMessage, len(b.values))
	for j, value := range b.values {
		switch {
		case math.IsInf(value, 1):
			spelt[j] = []byte(`".inf"`)
		case math.IsInf(value, -1):
			spelt[j] = []byte(`"-.inf"`)
		default:
			spelt[j] = fmt.Append(nil, value)
		}
	}
	if b.shape == scalar {
		return spelt[0], nil
	}
	return json.Marshal(spelt)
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

func (s *statement) checkBoundSize(n *node, b bound, spec variableSpec) {
	if b.shape == scalar || b.shape == vector && b.size() == spec.Size {
		return
	}
	found := n.key + " lists " + text.Counted(b.size(), "number")
	if b.data != nil {
		found = b.data.provenance()
	}
	s.fail(n.at, "%s has size %d, but %s; give one number, or one for each entry", spec.Name, spec.Size, found)
}

var infinity = regexp.MustCompile(`^[-+]?\.?(?i:inf|infinity)$`)

func (s *statement) readBound(n *node, absent float64) bound {
	if n == nil {
		return bound{array: array{shape: scalar, values: []float64{absent}}}
	}
	if n.kind == yaml.SequenceNode {
		b := bound{array: array{shape: vector}}
		for _, item := range s.list(n) {
			b.values = append(b.values, s.extended(item, "a number, .inf or -.inf"))
		}
		return b
	}
	var names []string
	if _, isNumber := n.numeral(); !isNumber {
		for k, d := range s.data {
			if names = append(names, d.name); d.name == n.text {
				return bound{d.array, &s.data[k]}
			}
		}
	}
	want := "a number, a list, .inf, -.inf, a constant such as 2*pi, or the name of a data entry"
	if best, ok := text.Closest(n.text, names); ok {
		want += fmt.Sprintf(", such as %q", best)
	}
	return bound{array: array{shape: scalar, values: []float64{s.extended(n, want)}}}
}

// extended reads a number that may be infinite, or a formula for one.
func (s *statement) extended(n *node, want string) float64 {
	if infinity.MatchString(n.text) {
		if n.text[0] == '-' {
			return math.Inf(-1)
		}
		return math.Inf(1)
	}
	if _, isNumber := n.numeral(); !isNumber {
		if value, ok := s.constant(n.text); ok {
			return value
		}
	}
	return s.number(n, interval{math.Inf(-1), math.MaxFloat64, want})
}

// constant evaluates a formula over the data, such as 2*pi or -cap.
func (s *statement) constant(source string) (float64, bool) {
	if s.constants == nil {
		s.constants, _ = s.newScope(nil, nil, nil)
	}
	compiled, err := s.constants.Objective(source, formula.Minimize)
	if err != nil {
		return 0, false
	}
	value := compiled.G.At(nil)
	if compiled.Func != nil {
		value += compiled.Func(nil)
	}
	return value, math.Abs(value) <= math.MaxFloat64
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
