package formula

import (
	"math"
	"slices"

	"github.com/condg/condg/internal/text"
)

// parser builds the graph by recursive descent, a method for each precedence.
type parser struct {
	*builder
	tokens  []token
	nesting int
	// last is what `end` means inside an index, and 0 elsewhere.
	last int
}

// operand is a node with the one fact that only the parser needs: a vector was
// transposed, so that multiplying it by a vector is a dot product.
type operand struct {
	*node
	row bool
}

func newParser(s *Scope, source string) *parser {
	p := &parser{builder: newBuilder(s), tokens: tokenize(source)}
	if p.peek().kind == tokenEnd {
		failAt(1, "the formula is empty")
	}
	return p
}

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) next() token {
	t := p.tokens[0]
	if t.kind != tokenEnd {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (p *parser) sees(signs ...string) bool {
	return p.peek().kind == tokenSign && slices.Contains(signs, p.peek().text)
}

func (p *parser) accept(sign string) bool {
	if !p.sees(sign) {
		return false
	}
	p.next()
	return true
}

func (p *parser) closeBracket(open token, sign string) {
	if p.accept(sign) {
		return
	}
	if p.peek().kind == tokenEnd {
		failAt(open.column, "this %q is never closed; add %q", open.text, sign)
	}
	failAt(p.peek().column, "expected %q to close the %q at column %d, but found %v", sign, open.text, open.column, p.peek())
}

func (p *parser) finish() {
	switch t := p.peek(); {
	case t.kind == tokenEnd:
	case p.sees(")", "]"):
		failAt(t.column, "this %v closes nothing; remove it", t)
	case p.sees(","):
		failAt(t.column, "unexpected comma; write decimals with a point, as in 0.5, and give each formula an entry of its own")
	default:
		failAt(t.column, "unexpected %v", t)
	}
}

func (p *parser) expression() operand {
	first := p.term()
	if !p.sees("+", "-") {
		return first
	}
	args, weights, sh, row := []*node{first.node}, []float64{1}, first.shape, first.row
	for p.sees("+", "-") {
		sign := p.next()
		term := p.term()
		p.column = sign.column
		sh, row = p.broadcast(sh, term.shape), row || term.row
		args, weights = append(args, term.node), append(weights, signOf(sign))
	}
	return operand{p.combine(args, weights), row}
}

func signOf(t token) float64 {
	if t.text == "-" {
		return -1
	}
	return 1
}

func (p *parser) term() operand {
	left := p.signed()
	for p.sees("*", ".*", "@", "/") {
		sign := p.next()
		right := p.signed()
		p.column = sign.column
		switch sign.text {
		case "/":
			left = operand{p.divide(left.node, right.node), left.row || right.row}
		case ".*":
			left = operand{p.multiply(left.node, right.node), left.row || right.row}
		default:
			left = p.times(left, right, sign.text == "@")
		}
	}
	if t := p.peek(); t.kind == tokenName || t.kind == tokenNumber || p.sees("(") {
		failAt(t.column, "an operator is missing before %v; write a product with *, as in 2*x", t)
	}
	return left
}

// times picks the product that the shapes call for.
func (p *parser) times(left, right operand, inner bool) operand {
	switch ranks := [2]int{left.shape.rank, right.shape.rank}; {
	case ranks == [2]int{2, 2}:
		return operand{node: p.matrixProduct(left.node, right.node)}
	case ranks == [2]int{2, 1}:
		return operand{node: p.product(left.node, right.node)}
	case ranks == [2]int{1, 2}:
		if left.shape.rows != right.shape.rows {
			p.fail("cannot multiply %v by %v: the vector needs an entry for each row", left.shape, right.shape)
		}
		return operand{p.product(p.transpose(right.node), left.node), left.row}
	case ranks != [2]int{1, 1}:
	case inner || left.row && !right.row:
		return operand{node: p.dot(left.node, right.node)}
	case right.row:
		p.fail("outer products are not supported; write dot(u, v) for the inner product, or u*v to multiply entry by entry")
	}
	return operand{p.multiply(left.node, right.node), left.row || right.row}
}

// signed lies on every path of the recursion, so it guards the nesting.
func (p *parser) signed() operand {
	if p.nesting++; p.nesting > maxNesting {
		failAt(p.peek().column, "the formula is nested deeper than the limit of %d levels", maxNesting)
	}
	defer func() { p.nesting-- }()
	if p.sees("+", "-") {
		sign := p.next()
		u := p.signed()
		p.column = sign.column
		return operand{p.scale(signOf(sign), u.node), u.row}
	}
	base := p.postfix()
	if !p.sees("^", ".^") {
		return base
	}
	sign := p.next()
	exponent := p.signed()
	p.column = sign.column
	if base.shape.rank == 2 && sign.text == "^" {
		p.fail("a power of a matrix is ambiguous; write A*A for the product, or A.^2 entry by entry")
	}
	return operand{p.raise(base.node, exponent.node), base.row || exponent.row}
}

func (p *parser) postfix() operand {
	u := p.primary()
	for p.sees("[", "'") {
		if t := p.next(); t.text == "[" {
			u.node = p.index(u.node, t)
			u.row = u.row && u.shape.rank == 1
		} else {
			p.column = t.column
			u = p.transposed(u)
		}
	}
	return u
}

func (p *parser) transposed(u operand) operand {
	if u.shape.rank == 2 {
		return operand{node: p.transpose(u.node)}
	}
	return operand{u.node, !u.row && u.shape.rank == 1}
}

func (p *parser) primary() operand {
	t := p.next()
	p.column = t.column
	switch {
	case t.kind == tokenNumber:
		return operand{node: p.number(t.number)}
	case t.kind == tokenName && p.sees("("):
		return p.call(t)
	case t.kind == tokenName:
		return operand{node: p.name(t.text)}
	case t.text == "(":
		u := p.expression()
		p.closeBracket(t, ")")
		return u
	case t.text == "[":
		entries, _ := p.sequence(t, "]")
		p.column = t.column
		return operand{node: p.list(entries)}
	}
	failAt(t.column, "expected a number, a name or a bracket, but found %v", t)
	return operand{}
}

// sequence reads expressions up to a closing bracket, and says whether any is a row.
func (p *parser) sequence(open token, closing string) (entries []*node, row bool) {
	for !p.sees(closing) {
		u := p.expression()
		entries, row = append(entries, u.node), row || u.row
		if !p.accept(",") {
			break
		}
	}
	p.closeBracket(open, closing)
	return entries, row
}

func (p *parser) name(name string) *node {
	if sym, ok := p.scope.symbols[name]; ok {
		return p.symbol(name, sym)
	}
	switch _, isFunction := functions[name]; {
	case name == "pi" || name == "π":
		return p.number(math.Pi)
	case name == "end" && p.last > 0:
		return p.number(float64(p.last))
	case name == "e":
		p.fail(`unknown name "e"; write e^x as exp(x)`)
	case isFunction:
		p.fail("%s is a function; write %s", name, functions[name].usage)
	}
	known := append(slices.Clone(p.scope.names), "pi")
	if best, ok := text.Closest(name, known); ok {
		p.fail("unknown name %q; did you mean %q?", name, best)
	}
	p.fail("unknown name %q; declare it as a variable or as data, or %s", name, text.Suggest(name, known[:min(len(known), 20)]))
	return nil
}
