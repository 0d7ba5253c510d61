package formula

import (
	"math"

	"github.com/condg/condg/internal/linear"
)

// backward adds the step's share to the adjoints of its arguments. No maximum
// comes here, since it is either in g or refused.
func (s *step) backward() {
	in := s.in[0]
	switch s.op {
	case opSlice:
		linear.AddScaled(in.adjoint[s.offset:], 1, s.adjoint)
	case opConcat:
		rest := s.adjoint
		for _, in := range s.in {
			if in.adjoint != nil {
				linear.AddScaled(in.adjoint, 1, rest[:len(in.value)])
			}
			rest = rest[len(in.value):]
		}
	case opCombine:
		s.backwardCombine()
	case opWeigh:
		for i, w := range s.data.values {
			in.adjoint[min(i, len(in.adjoint)-1)] += weigh(w, s.adjoint[i])
		}
	case opProduct:
		addRows(in.adjoint, s.data.values, s.adjoint)
	case opSum:
		addConstant(in.adjoint, s.adjoint[0])
	case opSumSquares:
		linear.AddScaled(in.adjoint, 2*s.adjoint[0], in.value)
	case opQuad:
		linear.AddScaled(in.adjoint, 2*s.adjoint[0], s.image)
	case opLogAdd, opLogSum:
		s.backwardLogSum()
	default:
		s.backwardEntries()
	}
}

func (s *step) backwardCombine() {
	for k, in := range s.in {
		switch len(in.adjoint) {
		case 0:
		case 1:
			in.adjoint[0] += s.weights[k] * linear.Sum(s.adjoint)
		default:
			linear.AddScaled(in.adjoint, s.weights[k], s.adjoint)
		}
	}
}

// backwardEntries lets 0·∞ be NaN unless the entry is unused: cos(sqrt(x)) has
// that form at 0, and its derivative is not 0.
func (s *step) backwardEntries() {
	u := s.in[0]
	for i, a := range s.adjoint {
		switch {
		case a == 0 && s.fixed:
		case s.op == opMultiply:
			v := s.in[1]
			j, k := min(i, len(u.value)-1), min(i, len(v.value)-1)
			u.adjoint[j] += a * v.value[k]
			v.adjoint[k] += a * u.value[j]
		case s.op != opPower:
			u.adjoint[i] += a * slope(s.op, u.value[i], s.out[i])
		case s.exponent == 2:
			u.adjoint[i] += a * 2 * u.value[i]
		default:
			u.adjoint[i] += s.powerAdjoint(a, u.value[i], s.out[i])
		}
	}
}

func (s *step) powerAdjoint(a, v, out float64) float64 {
	p := s.exponent
	if out == 0 && p > 0 && p < 1 && s.degree >= 1-degreeSlack {
		// This is a power of a norm, at its tip. Above 1 the power is flat there. The
		// norm itself has the subgradient 0, which is valid only if the tip points down.
		if s.degree > 1+degreeSlack || a >= 0 {
			return a * 0
		}
		return math.NaN()
	}
	if p < 0 && math.Abs(v) > 1 {
		// The slope alone may underflow where a is as vast as v, as in exp(u)/(1 + exp(u)).
		return a * out * p / v
	}
	if math.Abs(out) > 1e-300 && linear.Finite(out) {
		return a * p * (out / v)
	}
	return a * p * math.Pow(v, p-1)
}

// slope is the derivative of a function that is out at v.
func slope(op operation, v, out float64) float64 {
	switch op {
	case opExp:
		return out
	case opLog:
		if v < 0 {
			return math.NaN()
		}
		return 1 / math.Abs(v)
	case opSin:
		return math.Cos(v)
	case opCos:
		return -math.Sin(v)
	case opTanh:
		return 1 - out*out
	case opHuber:
		return 2 * linear.Clamp(v, -1, 1)
	}
	// What is left is abs and pos.
	if out == 0 {
		return 0
	}
	return math.Copysign(1, v)
}
