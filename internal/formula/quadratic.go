package formula

import (
	"slices"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/internal/linear"
)

// mostQuadraticVariables bounds the dense matrix that is factored.
const mostQuadraticVariables = 1000

// product is weight·u·v, for affine u and v.
type product struct {
	weight float64
	u, v   *framework.Affine
}

// convexAsQuadratic proves what the composition rules miss in x^2 + x*y + y^2: that
// the quadratic terms of a number are convex together, and each other term alone.
func (b *builder) convexAsQuadratic(h *node) bool {
	// Running into a limit ends the proof, not the compilation.
	var tooLarge error
	defer catch(&tooLarge)
	var products []product
	e := newExpander(b)
	// Terms that cancel are no parts, yet must have convex domains.
	domainUnknown := false
	parts := b.parts(h, func(n *node) bool {
		domainUnknown = domainUnknown || slices.ContainsFunc(n.args, func(u *node) bool {
			return !u.op.linear() && !u.convex && !u.concave && !u.isQuadratic()
		})
		return !n.affine
	})
	if domainUnknown {
		return false
	}
	for _, p := range parts {
		switch {
		case p.isQuadratic():
			products = e.appendProducts(products, p)
		case slices.Max(p.weights) > 0 && !p.convex, slices.Min(p.weights) < 0 && !p.concave:
			return false
		}
	}
	return b.semidefiniteSum(products)
}

func (n *node) isQuadratic() bool {
	square := n.op == opPower && n.exponent == 2
	return (square || n.op == opMultiply || n.op == opSumSquares || n.op == opQuad) &&
		!slices.ContainsFunc(n.args, func(u *node) bool { return !u.affine })
}

func (e *expander) appendProducts(products []product, p part) []product {
	const productCost = 3
	u, v := e.terms(p.args[0], false, p.node), e.terms(p.args[len(p.args)-1], false, p.node)
	add := func(weight float64, i, j int) {
		if weight != 0 {
			e.store(productCost)
			products = append(products, product{weight, &u[min(i, len(u)-1)][0], &v[min(j, len(v)-1)][0]})
		}
	}
	if len(u) > mostQuadraticVariables && p.op == opQuad {
		e.fail("the matrix is too large")
	}
	for i := range max(len(u), len(v)) {
		if p.op != opQuad {
			add(entry(p.weights, i), i, i)
			continue
		}
		for j, s := range p.data.values[i*len(u):][:len(u)] {
			add(p.weights[0]*s, i, j)
		}
	}
	return products
}

func (b *builder) semidefiniteSum(products []product) bool {
	place, n, work := make([]int, len(b.scope.lower)), 0, 0.0
	for _, p := range products {
		for _, index := range [2][]int{p.u.Index, p.v.Index} {
			for _, j := range index {
				if place[j] == 0 {
					n++
					place[j] = n
				}
			}
		}
		if work += float64(len(p.u.Index)) * float64(len(p.v.Index)); n > mostQuadraticVariables || work > maxWork/4 {
			return false
		}
	}
	hessian := make([]float64, n*n)
	for _, p := range products {
		for k, i := range p.u.Index {
			for l, j := range p.v.Index {
				term := p.weight * p.u.Value[k] * p.v.Value[l]
				hessian[(place[i]-1)*n+place[j]-1] += term
				hessian[(place[j]-1)*n+place[i]-1] += term
			}
		}
	}
	return n == 0 || linear.FirstNonFinite(hessian) < 0 && semidefinite(hessian, n, 1)
}
