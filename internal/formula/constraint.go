package formula

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/internal/text"
)

var comparisons = []string{"==", "<=", ">=", "<", ">", "!="}

// nameLength is the most characters of a constraint that its rows' names repeat.
const nameLength = 80

func compileConstraints(s *Scope, source string) (rows []framework.Constraint, err error) {
	defer catch(&err)
	p := newParser(s, source)
	sides, signs := p.chain()
	e, name := newExpander(p.builder), shorten(source)
	if len(signs) == 2 && sides[0].op == opConstant && sides[2].op == opConstant {
		p.column = signs[0].column
		lower, upper := sides[0], sides[2]
		if signs[0].text == ">=" {
			lower, upper = upper, lower
		}
		if signs[0].text == signs[1].text && signs[0].text != "==" {
			return e.rows(name, p.spread(sides[1], p.commonShape(sides)), lower.values, upper.values), nil
		}
	}
	for k, sign := range signs {
		p.column = sign.column
		lower, upper := []float64{0}, []float64{0}
		switch sign.text {
		case "<=":
			lower[0] = math.Inf(-1)
		case ">=":
			upper[0] = math.Inf(1)
		}
		left, right := sides[k], sides[k+1]
		if left.op == opConstant {
			left, right, lower[0], upper[0] = right, left, -upper[0], -lower[0]
		}
		rows = append(rows, e.rows(name, p.combine([]*node{left, right}, []float64{1, -1}), lower, upper)...)
	}
	return rows, nil
}

// chain reads affine expressions and the comparisons between them.
func (p *parser) chain() (sides []*node, signs []token) {
	sides = []*node{p.expression().node}
	for p.sees(comparisons...) {
		sign := p.next()
		switch sign.text {
		case "<", ">":
			failAt(sign.column, "a strict inequality leaves the set open, so it may hold no best point; write %s=", sign.text)
		case "!=":
			failAt(sign.column, "!= does not give a convex set; use ==, <= or >=")
		}
		sides, signs = append(sides, p.expression().node), append(signs, sign)
	}
	p.finish()
	if len(signs) == 0 {
		failAt(p.peek().column, "a constraint needs a comparison: ==, <= or >=")
	}
	for k, side := range sides {
		p.column = signs[max(0, k-1)].column
		if !p.notMatrix(side).affine {
			refuseNonlinear(side)
		}
	}
	return sides, signs
}

func refuseNonlinear(n *node) {
	for n.op.linear() {
		n = n.args[slices.IndexFunc(n.args, func(u *node) bool { return !u.affine })]
	}
	remedy := "make it an objective, or multiply out a quotient"
	if n.kink == n {
		remedy = "write abs(u) <= c as -c <= u <= c and max(u) <= c as u <= c; for norm1(u) <= c, add a vector t with -t <= u <= t and sum(t) <= c"
	}
	failAt(n.column, "constraints must be linear, but %s is not; %s", describe(n), remedy)
}

// rows states lower ≤ u ≤ upper. It drops an entry without variables that holds.
func (e *expander) rows(name string, u *node, lower, upper []float64) []framework.Constraint {
	var rows []framework.Constraint
	for i, term := range e.terms(u, false, u) {
		a := e.scaled(1, term)[0]
		row := framework.Constraint{
			Name: name, Index: a.Index, Value: a.Value,
			Lower: entry(lower, i) - a.Constant + 0, Upper: entry(upper, i) - a.Constant + 0,
		}
		which := "this"
		if u.size() > 1 {
			row.Name, which = fmt.Sprintf("%s (row %d)", name, i+1), fmt.Sprintf("row %d", i+1)
		}
		const rounding = 1e-12
		switch {
		case row.Lower > row.Upper:
			e.fail("the feasible set is empty: %s has the lower limit %g above the upper limit %g", which, entry(lower, i), entry(upper, i))
		case len(row.Index) > 0:
			rows = append(rows, row)
		case row.Lower > rounding || row.Upper < -rounding:
			e.fail("the feasible set is empty: %s does not depend on the variables, and is false", which)
		}
	}
	return rows
}

func shorten(source string) string {
	return text.Shorten(strings.Join(strings.Fields(source), " "), nameLength)
}
