package formula

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// describedLength is the number of bytes after which a description trails off.
const describedLength = 120

// How tightly an expression binds.
const (
	levelSum = iota
	levelProduct
	levelPower
	levelAtom
)

var callNames = map[operation]string{
	opSum: "sum", opSumSquares: "sumsq", opExp: "exp", opLog: "log", opSin: "sin", opCos: "cos", opTanh: "tanh",
	opAbs: "abs", opPos: "pos", opMax: "max", opLargest: "max",
}

// describe writes a node as a formula for a message.
func describe(n *node) string {
	var p printer
	p.node(n, levelSum)
	if p.full {
		return strings.TrimRight(p.String(), " ") + " …"
	}
	return p.String()
}

func describeRange(offset int, sh shape) string {
	if sh.rank == 0 {
		return fmt.Sprintf("[%d]", offset+1)
	}
	return fmt.Sprintf("[%d:%d]", offset+1, offset+sh.size())
}

func describeNumber(v float64) string { return strconv.FormatFloat(v, 'g', 6, 64) }

type printer struct {
	strings.Builder
	full bool
}

func (p *printer) text(s string) {
	if p.full = p.Len() > describedLength; !p.full {
		p.WriteString(s)
	}
}

func level(n *node) int {
	switch {
	case n.op == opCombine && len(n.args) > 1:
		return levelSum
	case n.op == opCombine, n.op == opWeigh, n.op == opMultiply, n.op == opProduct && n.shape.rank > 0:
		return levelProduct
	case n.op == opPower && n.exponent != 0.5:
		return levelPower
	}
	return levelAtom
}

func (p *printer) node(n *node, least int) {
	switch {
	case p.full:
	case n.name != "":
		p.text(n.name)
	case level(n) < least:
		p.enclosed("(", ")", n)
	default:
		p.operation(n)
	}
}

func (p *printer) operation(n *node) {
	switch n.op {
	case opConstant:
		p.constant(n)
	case opSlice:
		p.node(n.args[0], levelAtom)
		p.text(describeRange(n.offset, n.shape))
	case opConcat:
		p.enclosed("[", "]", n.args...)
	case opCombine:
		p.combination(n)
	case opWeigh, opProduct:
		if n.shape.rank == 0 {
			p.enclosed("dot(", ")", n.data, n.args[0])
		} else {
			p.product(n.data, n.args[0])
		}
	case opMultiply:
		p.product(n.args[0], n.args[1])
	case opPower:
		if n.exponent == 0.5 {
			p.enclosed("sqrt(", ")", n.args[0])
		} else {
			p.node(n.args[0], levelAtom)
			p.text("^" + describeNumber(n.exponent))
		}
	case opQuad:
		p.enclosed("quad(", ")", n.args[0], n.data)
	case opHuber:
		p.enclosed("huber(", ", 1)", n.args[0])
	case opLogAdd:
		p.enclosed("log(sum(exp([", "])))", n.args...)
	case opLogSum:
		p.enclosed("log(sum(exp(", ")))", n.args[0])
	default:
		p.enclosed(callNames[n.op]+"(", ")", n.args...)
	}
}

func (p *printer) product(left, right *node) {
	p.node(left, levelProduct)
	p.text("*")
	p.node(right, levelPower)
}

func (p *printer) enclosed(open, closing string, args ...*node) {
	p.text(open)
	for k, u := range args {
		if k > 0 {
			p.text(", ")
		}
		p.node(u, levelSum)
	}
	p.text(closing)
}

func (p *printer) combination(n *node) {
	for k, u := range n.args {
		w := n.weights[k]
		switch {
		case w < 0 && k == 0:
			p.text("-")
		case w < 0:
			p.text(" - ")
		case k > 0:
			p.text(" + ")
		}
		if math.Abs(w) != 1 {
			p.text(describeNumber(math.Abs(w)) + "*")
		}
		p.node(u, levelProduct)
	}
}

func (p *printer) constant(n *node) {
	switch {
	case n.shape.rank == 0:
		p.text(describeNumber(n.values[0]))
	case n.shape.rank == 2:
		p.text(fmt.Sprintf("[%d×%d numbers]", n.shape.rows, n.shape.columns))
	case n.size() > 4:
		p.text(fmt.Sprintf("[%d numbers]", n.size()))
	default:
		entries := make([]string, n.size())
		for k, v := range n.values {
			entries[k] = describeNumber(v)
		}
		p.text("[" + strings.Join(entries, ", ") + "]")
	}
}
