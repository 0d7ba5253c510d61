package formula

import (
	"math"
	"slices"

	"github.com/condg/condg/internal/linear"
)

// step is a node with the memory of one evaluation.
type step struct {
	*node
	out, adjoint []float64
	in           []port
	// image is S·u, for opQuad.
	image []float64
	// support has room for the positions at which a sparse factor is not 0.
	support []int
	// fixed says that the adjoint does not depend on x, so a 0 in it marks an unused entry.
	fixed bool
}

// port is an argument of a step. A constant has no adjoint.
type port struct{ value, adjoint []float64 }

func newStep(n *node, out []float64, in []port) step {
	s := step{node: n, out: out, in: in}
	switch n.op {
	case opQuad:
		s.image = make([]float64, n.args[0].size())
	case opProduct:
		if n.size() > 1 {
			s.support = make([]int, 0, n.args[0].size()/4)
		}
	}
	return s
}

// fold evaluates an operation on constants.
func fold(n *node) []float64 {
	in := make([]port, len(n.args))
	for k, u := range n.args {
		in[k].value = u.values
	}
	s := newStep(n, make([]float64, n.size()), in)
	s.forward()
	return s.out
}

func (s *step) forward() {
	u, out := s.in[0].value, s.out
	switch s.op {
	case opSlice:
		copy(out, u[s.offset:])
	case opConcat:
		for _, in := range s.in {
			out = out[copy(out, in.value):]
		}
	case opCombine:
		s.forwardCombine()
	case opWeigh:
		for i, w := range s.data.values {
			out[i] = weigh(w, entry(u, i))
		}
	case opProduct:
		s.forwardProduct()
	case opSum:
		out[0] = linear.Sum(u)
	case opMultiply:
		for i := range out {
			out[i] = entry(u, i) * entry(s.in[1].value, i)
		}
	case opPower:
		s.forwardPower()
	case opSumSquares:
		out[0] = linear.Dot(u, u)
	case opQuad:
		clear(s.image)
		addRows(s.image, s.data.values, u)
		out[0] = linear.Dot(u, s.image)
	case opLogAdd:
		s.forwardLogAdd()
	case opLogSum:
		out[0] = logSum(u)
	case opMax:
		s.forwardMax()
	case opLargest:
		out[0] = slices.Max(u)
	default:
		for i, v := range u {
			out[i] = evaluate(s.op, v)
		}
	}
}

func (s *step) forwardCombine() {
	if len(s.out) == 1 {
		total := 0.0
		for k, w := range s.weights {
			total += w * s.in[k].value[0]
		}
		s.out[0] = total
		return
	}
	clear(s.out)
	for k, w := range s.weights {
		if u := s.in[k].value; len(u) == 1 {
			addConstant(s.out, w*u[0])
		} else {
			linear.AddScaled(s.out, w, u)
		}
	}
}

func (s *step) forwardMax() {
	for i := range s.out {
		s.out[i] = math.Inf(-1)
		for _, in := range s.in {
			s.out[i] = max(s.out[i], entry(in.value, i))
		}
	}
}

func (s *step) forwardPower() {
	// Rounding can take a semidefinite form just below 0.
	clamp := s.args[0].degree > 1
	for i, v := range s.in[0].value {
		if clamp && v < 0 {
			v = 0
		}
		s.out[i] = power(v, s.exponent)
	}
}

func (s *step) forwardProduct() {
	u := s.in[0].value
	support, sparse := findSupport(s.support, u)
	for i := range s.out {
		row, total := s.data.values[i*len(u):][:len(u)], 0.0
		if sparse {
			for _, j := range support {
				total += row[j] * u[j]
			}
		} else {
			total = linear.Dot(row, u)
		}
		if math.IsNaN(total) {
			total = 0
			for j, w := range row {
				total += weigh(w, u[j])
			}
		}
		s.out[i] = total
	}
}

// findSupport lists the nonzero entries of u, if they fit in room.
func findSupport(room []int, u []float64) (support []int, fits bool) {
	for j, v := range u {
		if v == 0 {
			continue
		}
		if len(room) == cap(room) {
			return nil, false
		}
		room = append(room, j)
	}
	return room, true
}

// addRows adds Σ factors[i]·(row i of a) to dst.
func addRows(dst, a, factors []float64) {
	for i, factor := range factors {
		switch row := a[i*len(dst):][:len(dst)]; {
		case factor == 0:
		case linear.Finite(factor):
			linear.AddScaled(dst, factor, row)
		default:
			for j, w := range row {
				dst[j] += weigh(w, factor)
			}
		}
	}
}

// weigh is w·v for a constant w, where 0 leaves v out even if it is not finite.
func weigh(w, v float64) float64 {
	if w == 0 {
		return 0
	}
	return w * v
}

func evaluate(op operation, v float64) float64 {
	switch op {
	case opExp:
		return math.Exp(v)
	case opLog:
		return math.Log(v)
	case opSin:
		return math.Sin(v)
	case opCos:
		return math.Cos(v)
	case opTanh:
		return math.Tanh(v)
	case opHuber:
		inner := linear.Clamp(v, -1, 1)
		return inner * (2*v - inner)
	case opAbs:
		return math.Abs(v)
	}
	return max(v, 0)
}

// power avoids math.Pow, which is several times slower, where it can.
func power(v, p float64) float64 {
	switch {
	case p == 2:
		return v * v
	case p == 0.5:
		return math.Sqrt(v)
	case p == -1:
		return 1 / v
	case p == 1.5:
		return v * math.Sqrt(v)
	case p == 3:
		return v * v * v
	case p == 4:
		return v * v * (v * v)
	case isWhole(p):
		return math.Pow(v, p)
	}
	return math.Exp(p * math.Log(v))
}

func addConstant(dst []float64, c float64) {
	for i := range dst {
		dst[i] += c
	}
}
