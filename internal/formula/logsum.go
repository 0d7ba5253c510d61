package formula

import (
	"math"
	"slices"
)

// logarithm writes the log of a sum of exponentials, as in a logistic loss, in a form that cannot overflow.
func (b *builder) logarithm(u *node) *node {
	plain := node{op: opLog, shape: u.shape, args: []*node{u}}
	if u.op == opConstant || u.kink != nil || !isExponential(u, mostExponentialDepth) {
		return b.add(plain)
	}
	n := b.exponentOf(u)
	if n.name == "" && (n.op == opLogAdd || n.op == opLogSum) {
		n.name = describe(&plain)
	}
	return n
}

const mostExponentialDepth = 6

// isExponential reports whether u comes from exponentials and positive constants by powers and sums with positive weights.
func isExponential(u *node, depth int) bool {
	switch u.op {
	case opExp:
		return true
	case opConstant:
		return u.hull.lo > 0
	case opWeigh, opProduct:
		if u.data.shape.rank == 2 || u.data.hull.lo <= 0 {
			return false
		}
	case opCombine:
		if slices.Min(u.weights) <= 0 {
			return false
		}
	case opSum, opPower:
	default:
		return false
	}
	return depth > 0 && !slices.ContainsFunc(u.args, func(v *node) bool { return !isExponential(v, depth-1) })
}

// exponentOf is log(u), for a u that is exponential.
func (b *builder) exponentOf(u *node) *node {
	weighted := func(v, weights *node) *node { return b.total([]*node{b.exponentOf(v), b.logarithm(weights)}) }
	switch u.op {
	case opConstant:
		return b.logarithm(u)
	case opExp:
		return u.args[0]
	case opPower:
		return b.scale(u.exponent, b.exponentOf(u.args[0]))
	case opWeigh:
		return b.spread(weighted(u.args[0], u.data), u.shape)
	case opSum:
		return b.add(node{op: opLogSum, shape: u.shape, args: []*node{b.exponentOf(u.args[0])}})
	case opProduct:
		return b.add(node{op: opLogSum, shape: u.shape, args: []*node{weighted(u.args[0], u.data)}})
	}
	terms := make([]*node, len(u.args))
	for k, v := range u.args {
		terms[k] = weighted(v, b.number(u.weights[k]))
	}
	if len(terms) == 1 {
		return b.spread(terms[0], u.shape)
	}
	return b.add(node{op: opLogAdd, shape: u.shape, args: terms})
}

// logAdd is log(exp(a) + exp(b)).
func logAdd(a, b float64) float64 {
	high := max(a, b)
	if math.IsInf(high, 0) {
		return high
	}
	return high + math.Log1p(math.Exp(min(a, b)-high))
}

// logSum is log(Σ exp(v_j)).
func logSum(v []float64) float64 {
	high, sum := slices.Max(v), 0.0
	if math.IsInf(high, 0) {
		return high
	}
	for _, exponent := range v {
		sum += math.Exp(exponent - high)
	}
	return high + math.Log(sum)
}

func (s *step) forwardLogAdd() {
	for i := range s.out {
		s.out[i] = entry(s.in[0].value, i)
		for _, in := range s.in[1:] {
			s.out[i] = logAdd(s.out[i], entry(in.value, i))
		}
	}
}

// backwardLogSum serves opLogAdd too: each exponent gets its share of the sum.
func (s *step) backwardLogSum() {
	for _, in := range s.in {
		for i := 0; in.adjoint != nil && i < max(len(s.out), len(in.value)); i++ {
			if a, j := entry(s.adjoint, i), min(i, len(in.value)-1); a != 0 || !s.fixed {
				in.adjoint[j] += a * math.Exp(in.value[j]-entry(s.out, i))
			}
		}
	}
}
