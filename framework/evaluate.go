package framework

import (
	"fmt"

	"github.com/condg/condg/internal/linear"
)

// evaluate stores F(x) in f.
func (r *run) evaluate(f, x []float64) {
	r.model.Values(f, x)
	for i := range f {
		if h := r.problem.Objectives[i].Func; h != nil {
			f[i] += h(x)
		}
	}
}

// values returns F at the iterate, without counting an evaluation.
func (r *run) values() []float64 {
	if !r.known {
		r.evaluate(r.f, r.x)
		r.known = true
	}
	return r.f
}

// jacobian stores the gradients of every h_i at x, one after another.
func (r *run) jacobian(dst, x []float64) {
	n := len(x)
	clear(dst)
	for i := range r.problem.Objectives {
		if grad := r.problem.Objectives[i].Grad; grad != nil {
			grad(dst[i*n:][:n:n], x)
		}
	}
	r.result.Gradients++
}

// differentiate finds the Jacobian at the iterate, and ends the run if anything there is not finite.
func (r *run) differentiate() error {
	r.jacobian(r.request.Gradients, r.x)
	if k := linear.FirstNonFinite(r.request.Gradients); k >= 0 {
		i, j := k/len(r.x), k%len(r.x)
		name := r.problem.variableName(j)
		return endAs(EvaluationError, fmt.Errorf("the derivative of objective %s by %s is %g at %s = %g, iteration %d; %s",
			r.problem.objectiveName(i), name, r.request.Gradients[k], name, r.x[j], r.result.Iterations, keepInDomain))
	}
	return r.checkValues()
}

const keepInDomain = "tighten the bounds to where it is finite"

func (r *run) checkValues() error {
	if i := linear.FirstNonFinite(r.f); r.known && i >= 0 {
		return endAs(EvaluationError, fmt.Errorf("objective %s is %g at %s, iteration %d; %s",
			r.problem.objectiveName(i), r.f[i], r.describePoint(), r.result.Iterations, keepInDomain))
	}
	return nil
}

func (r *run) describePoint() string {
	const shown = 6
	text := ""
	for j, v := range r.x[:min(len(r.x), shown)] {
		text += fmt.Sprintf("%s = %g, ", r.problem.variableName(j), v)
	}
	if len(r.x) > shown {
		return text + "…"
	}
	return text[:len(text)-2]
}
