package config

import (
	"fmt"
	"slices"

	"github.com/condg/condg/internal/text"
)

// The names that mps adds to a problem.
const (
	programVariable = "x"
	programCost     = "cost"
	programConstant = "cost_constant"
	// programObjective is what cost means as a whole objective.
	programObjective = "dot(cost, x) + cost_constant"
)

// readMPS loads the file and declares its objective row.
func (s *statement) readMPS(n *node) {
	var ok bool
	if s.spec.MPS, ok = s.name(n); !ok {
		return
	}
	if s.program = s.readProgram(n.at, s.spec.MPS); s.program == nil {
		return
	}
	source := fmt.Sprintf("%s: %s and %s", s.pathOf(s.spec.MPS),
		text.Counted(len(s.program.Constraints), "constraint"), text.Counted(len(s.program.Columns), "column"))
	if s.program.Maximize {
		source += " (the file maximizes)"
	}
	for _, d := range []datum{
		{name: programCost, at: n.at, array: array{shape: vector, values: s.program.Cost}},
		{name: programConstant, at: n.at, array: array{shape: scalar, values: []float64{s.program.Constant}}},
	} {
		s.data, s.symbols[d.name] = append(s.data, d), n.at
	}
	s.def.data = append(s.def.data, Data{programCost, s.data[0].String(), source})
	if s.program.Constant != 0 {
		s.def.data = append(s.def.data, Data{programConstant, fmt.Sprint(s.program.Constant), s.pathOf(s.spec.MPS)})
	}
}

// addProgramRows moves the file's rows to where x lies among the variables.
func (s *statement) addProgramRows(at place) {
	rows := slices.Clone(s.program.Constraints)
	for r := range rows {
		rows[r].Index = slices.Clone(rows[r].Index)
		for k := range rows[r].Index {
			rows[r].Index[k] += s.programOffset
		}
	}
	s.addRows(at, rows)
}

// variableNamer adds the file's own names to those of the entries of x.
func (s *statement) variableNamer(name func(int) string) func(int) string {
	if s.program == nil {
		return name
	}
	columns, offset := s.program.Columns, s.programOffset
	return func(j int) string {
		if k := j - offset; 0 <= k && k < len(columns) {
			return withColumn(name(j), columns[k])
		}
		return name(j)
	}
}

func withColumn(name, column string) string { return fmt.Sprintf("%s (MPS column %s)", name, column) }
