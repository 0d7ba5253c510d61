package formula

import (
	"fmt"
	"math"
)

// curvature is what is proven; neither may be. A function counts as convex if its
// domain is convex and it is convex there.
type curvature struct{ convex, concave bool }

// profile is the behaviour of a function of one number over an interval.
type profile struct {
	curvature
	rising, falling bool
}

// of is the composition rule.
func (f profile) of(u *node) curvature {
	return curvature{
		convex:  f.convex && (u.affine || f.rising && u.convex || f.falling && u.concave),
		concave: f.concave && (u.affine || f.rising && u.concave || f.falling && u.convex),
	}
}

// degreeSlack lets p·(1/p) count as 1.
const degreeSlack = 1e-14

func (n *node) inferLinear() {
	n.affine, n.curvature, n.logConvex = true, curvature{true, true}, true
	degree, convexRoot := math.Inf(1), true
	positive, negative := n.signs()
	for k, u := range n.args {
		n.affine = n.affine && u.affine
		// Even under weights that are all 0, u must have a convex domain.
		if positive[k] || !negative[k] {
			n.curvature = curvature{n.convex && u.convex, n.concave && u.concave}
		}
		if negative[k] {
			n.curvature = curvature{n.convex && u.concave, n.concave && u.convex}
			n.logConvex, degree = false, 0
		}
		n.logConvex = n.logConvex && u.logConvex
		degree, convexRoot = min(degree, u.degree), convexRoot && u.convexRoot
	}
	if scaling := n.op == opWeigh || n.op == opCombine && len(n.args) == 1; scaling && !negative[0] {
		n.concaveDegree = n.args[0].concaveDegree
	}
	// The root of a sum of pth powers is a p-norm of their roots.
	if degree > 1 {
		n.degree, n.convexRoot = degree, convexRoot
	}
}

func (b *builder) inferNonlinear(n *node) {
	u := n.args[0]
	switch n.op {
	case opMultiply:
		n.inferProduct()
	case opPower:
		n.inferPower(n.exponent)
	case opSumSquares:
		n.inferPower(2)
	case opQuad:
		form := b.definiteness(n.data)
		n.curvature = profile{curvature: form}.of(u)
		if form.convex {
			n.degree, n.convexRoot = 2, u.affine
		}
	case opMax, opLargest, opLogAdd, opLogSum:
		n.convex = true
		for _, v := range n.args {
			n.convex = n.convex && v.convex
		}
	default:
		n.curvature = functionProfile(n.op, u.hull).of(u)
		n.logConvex = n.op == opExp && u.convex
		n.convex = n.convex || n.op == opLog && u.logConvex
		n.concave = n.concave || n.op == opLog && u.concaveDegree > 0
	}
}

func functionProfile(op operation, v interval) profile {
	switch op {
	case opExp, opPos:
		return profile{curvature: curvature{convex: true}, rising: true}
	case opLog:
		return profile{curvature: curvature{concave: true}, rising: true}
	case opAbs, opHuber:
		return powerProfile(2, v)
	case opTanh:
		return profile{curvature: curvature{convex: v.hi <= 0, concave: v.lo >= 0}, rising: true}
	case opCos:
		v = interval{v.lo + math.Pi/2, v.hi + math.Pi/2}
	}
	// The sine keeps its curvature between multiples of π.
	arch := math.Floor(v.lo / math.Pi)
	if math.Abs(arch) > 1e6 || v.hi/math.Pi > arch+1 {
		return profile{}
	}
	return profile{curvature: curvature{convex: !isEven(arch), concave: isEven(arch)}}
}

func powerProfile(p float64, v interval) profile {
	switch {
	case v.lo >= 0:
		return profile{curvature{p > 1 || p < 0, 0 < p && p < 1}, p > 0, p < 0}
	case !isWhole(p):
		// Only a concave argument is sure to be positive on a convex set, which rules out rising for p > 1.
		return profile{curvature{p > 1 || p < 0, 0 < p && p < 1}, 0 < p && p < 1, p < 0}
	case v.hi <= 0:
		rising := isEven(p) == (p < 0)
		return profile{curvature{isEven(p), !isEven(p)}, rising, !rising}
	}
	return profile{curvature: curvature{convex: p > 0 && isEven(p)}}
}

// inferPower also serves a sum of squares.
func (n *node) inferPower(p float64) {
	u := n.args[0]
	n.curvature = powerProfile(p, u.hull).of(u)
	n.logConvex = p > 0 && u.logConvex || p < 0 && u.concaveDegree > 0
	if p > 0 && n.op == opPower {
		n.concaveDegree = p * u.concaveDegree
	}
	switch {
	case p < 0:
	case u.degree > 0 && (n.op == opPower || u.degree*p >= 1):
		n.degree, n.convexRoot = u.degree*p, u.convexRoot
	case isEven(p):
		n.degree, n.convexRoot = p, n.convex
	}
	n.convex = n.convex || n.logConvex || n.convexRoot && n.degree >= 1-degreeSlack
}

func (n *node) inferProduct() {
	n.logConvex = n.args[0].logConvex && n.args[1].logConvex
	n.convex = n.logConvex
	if a, b := n.args[0].concaveDegree, n.args[1].concaveDegree; a > 0 && b > 0 {
		n.concaveDegree = a + b
	}
	for k, u := range n.args {
		v := n.args[1-k]
		entropy := u.affine && v.op == opLog && (isPositiveMultiple(v.args[0], u) || isRatio(v.args[0], u))
		squareOverLinear := u.degree >= 2 && u.convexRoot && v.isReciprocal()
		n.convex = n.convex || entropy || squareOverLinear
	}
}

// isReciprocal recognises 1/v for a concave v that is not negative.
func (n *node) isReciprocal() bool {
	return n.op == opPower && n.exponent == -1 && n.args[0].concave && n.args[0].hull.lo >= 0
}

// isRatio recognises u times a reciprocal, as in the relative entropy u·log(u/v).
func isRatio(ratio, u *node) bool {
	return ratio.op == opMultiply && (ratio.args[0] == u && ratio.args[1].isReciprocal() || ratio.args[1] == u && ratio.args[0].isReciprocal())
}

func isPositiveMultiple(v, u *node) bool {
	if v.op == opWeigh && v.data.hull.lo > 0 && v != u {
		v = v.args[0]
	}
	w, inner := unscaled(v)
	return v == u || w > 0 && inner == u
}

// whyNotConvex names the innermost part at which the proof that sign·n is convex
// fails. The goal is what the user's own formula would have to be.
func whyNotConvex(n *node, sign float64, goal string) string {
	if u, flip := n.culprit(sign); u != nil {
		return whyNotConvex(u, sign*flip, goal)
	}
	at := fmt.Sprintf("%s at column %d", describe(n), n.column)
	switch {
	case n.convex:
		return fmt.Sprintf("%s is convex, and enters with the wrong sign for a %s objective", at, goal)
	case n.concave:
		return fmt.Sprintf("%s is concave, and enters with the wrong sign for a %s objective", at, goal)
	case n.op == opQuad && n.args[0].affine:
		return at + " has a matrix that is not semidefinite"
	case n.op == opMultiply:
		return at + " is a product of two expressions in the variables"
	}
	return at + " is neither convex nor concave within the bounds, as far as the composition rules show"
}

// culprit is an argument that is to blame, if one is, with the sign of its weight.
func (n *node) culprit(sign float64) (*node, float64) {
	if !n.op.linear() {
		for _, u := range n.args {
			if !u.convex && !u.concave && !n.convex && !n.concave {
				return u, 1
			}
		}
		return nil, 0
	}
	positive, negative := n.signs()
	for k, u := range n.args {
		same, opposite := u.convex, u.concave
		if sign < 0 {
			same, opposite = opposite, same
		}
		if positive[k] && !same {
			return u, 1
		}
		if negative[k] && !opposite {
			return u, -1
		}
	}
	return nil, 0
}
