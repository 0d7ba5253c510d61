package formula

import "math"

// interval holds every value that an entry takes, where it is defined, within the bounds.
type interval struct{ lo, hi float64 }

// widened reads NaN, as from ∞ − ∞, as no bound.
func (v interval) widened() interval {
	if math.IsNaN(v.lo) {
		v.lo = math.Inf(-1)
	}
	if math.IsNaN(v.hi) {
		v.hi = math.Inf(1)
	}
	return v
}

func between(a, b float64) interval { return interval{min(a, b), max(a, b)} }

func (v interval) magnitude() interval { return interval{max(0, v.lo, -v.hi), max(v.hi, -v.lo)} }

func (v interval) times(w interval) interval {
	product := func(a, b float64) float64 {
		if a == 0 || b == 0 {
			return 0
		}
		return a * b
	}
	a, b, c, d := product(v.lo, w.lo), product(v.lo, w.hi), product(v.hi, w.lo), product(v.hi, w.hi)
	return interval{min(a, b, c, d), max(a, b, c, d)}
}

func (v interval) power(p float64) interval {
	switch {
	case isEven(p):
		v = v.magnitude()
	case !isWhole(p) || v.lo >= 0:
		v = interval{max(v.lo, 0), max(v.hi, 0)}
	case p < 0 && v.hi >= 0:
		return interval{math.Inf(-1), math.Inf(1)}
	}
	return between(power(v.lo, p), power(v.hi, p))
}

func (n *node) bounds(i int) interval { return interval{entry(n.lo, i), entry(n.hi, i)} }

func (n *node) changesSign() bool {
	for i, lo := range n.lo {
		if lo < 0 && n.hi[i] > 0 {
			return true
		}
	}
	return false
}

// enclose finds the interval of each entry, and their hull.
func (b *builder) enclose(n *node) {
	if n.op == opVariable {
		n.lo, n.hi = b.scope.lower[n.offset:][:n.size()], b.scope.upper[n.offset:][:n.size()]
		n.hull = hull(n.lo, n.hi)
		return
	}
	n.lo, n.hi = make([]float64, n.size()), make([]float64, n.size())
	if n.op.linear() {
		n.eachTerm(func(i, k, j int, w float64) {
			lo, hi := n.args[k].lo[j], n.args[k].hi[j]
			if w < 0 {
				lo, hi = hi, lo
			}
			n.lo[i] += w * lo
			n.hi[i] += w * hi
		})
	}
	for i := range n.lo {
		v := b.entryBounds(n, i).widened()
		n.lo[i], n.hi[i] = v.lo, v.hi
	}
	n.hull = hull(n.lo, n.hi)
}

func hull(lo, hi []float64) interval {
	v := interval{math.Inf(1), math.Inf(-1)}
	for i := range lo {
		v = interval{min(v.lo, lo[i]), max(v.hi, hi[i])}
	}
	return v.widened()
}

func (b *builder) entryBounds(n *node, i int) interval {
	u := n.args[0]
	switch v := u.bounds(i); n.op {
	case opMultiply:
		return v.times(n.args[1].bounds(i))
	case opPower:
		return v.power(n.exponent)
	case opExp, opTanh, opPos:
		return interval{evaluate(n.op, v.lo), evaluate(n.op, v.hi)}
	case opLog:
		return interval{math.Log(v.lo), math.Log(v.hi)}
	case opSin, opCos:
		return interval{-1, 1}
	case opAbs:
		return v.magnitude()
	case opHuber:
		v = v.magnitude()
		return interval{evaluate(n.op, v.lo), evaluate(n.op, v.hi)}
	case opLogAdd:
		for _, other := range n.args[1:] {
			v = interval{logAdd(v.lo, entry(other.lo, i)), logAdd(v.hi, entry(other.hi, i))}
		}
		return v
	case opLogSum:
		return interval{logSum(u.lo), logSum(u.hi)}
	case opMax:
		for _, other := range n.args {
			v = interval{max(v.lo, entry(other.lo, i)), max(v.hi, entry(other.hi, i))}
		}
		return v
	case opLargest:
		for j := range u.lo {
			v = interval{max(v.lo, u.lo[j]), max(v.hi, u.hi[j])}
		}
		return v
	case opSumSquares:
		var sum interval
		for j := range u.lo {
			square := u.bounds(j).power(2)
			sum = interval{sum.lo + square.lo, sum.hi + square.hi}
		}
		return sum
	case opQuad:
		v = interval{math.Inf(-1), math.Inf(1)}
		if b.definiteness(n.data).convex {
			v.lo = 0
		}
		if b.definiteness(n.data).concave {
			v.hi = 0
		}
		return v
	}
	return n.bounds(i)
}
