package config

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"

	"go.yaml.in/yaml/v3"

	"github.com/condg/condg/internal/formula"
	"github.com/condg/condg/internal/text"
)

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
