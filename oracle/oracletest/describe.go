package oracletest

import (
	"fmt"
	"strings"

	"github.com/condg/condg/oracle"
)

// mostShown is where a list is cut short.
const mostShown = 16

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// abridged shows the first of n items.
func abridged(n int, separator string, item func(k int) string) string {
	var parts []string
	for k := range min(n, mostShown) {
		parts = append(parts, item(k))
	}
	if n > mostShown {
		parts = append(parts, fmt.Sprintf("… (%d more)", n-mostShown))
	}
	return strings.Join(parts, separator)
}

func describeInfo(info oracle.Info) string {
	var declared []string
	note := func(holds bool, text string) {
		if holds {
			declared = append(declared, text)
		}
	}
	note(info.Duals, "duals")
	note(!info.Duals, "no duals, so θ will be unverified")
	note(info.WarmStart, "warm start")
	note(info.NoConstraints, "no constraints")
	note(info.NoTerms, "no terms")
	note(info.MaxVariables > 0, "at most "+count(info.MaxVariables, "variable"))
	note(info.MaxObjectives > 0, "at most "+count(info.MaxObjectives, "objective"))
	note(info.MaxRows > 0, "at most "+count(info.MaxRows, "row"))
	note(info.MaxEntries > 0, fmt.Sprintf("at most %d LP entries", info.MaxEntries))
	return fmt.Sprintf("%s declares: %s", strings.TrimSpace(info.Name+" "+info.Version), strings.Join(declared, "; "))
}

func describeFailure(t trial, f *fault) string {
	var b strings.Builder
	failing := t.models[t.steps[f.step].session]
	fmt.Fprintf(&b, "%s\nsmallest failing subproblem found (%s, %s, %s, %s, %s):\n", f.problem,
		count(len(failing.Lower), "variable"), count(len(failing.G), "objective"),
		count(len(failing.Constraints), "constraint"), count(failing.Pieces(), "piece"), count(len(t.steps), "request"))
	if t.padding > 0 {
		fmt.Fprintf(&b, "  in a message padded by %d MiB in an unknown field; lift gRPC's limit of 4 MiB\n", t.padding>>20)
	}
	for k, s := range t.steps {
		if k >= mostShown && k != f.step {
			continue
		}
		model, label := t.models[s.session], fmt.Sprintf("request %d", k+1)
		if len(t.models) > 1 {
			label += fmt.Sprintf(", in session %d", s.session+1)
		}
		if s.request.Cold {
			label += ", cold"
		}
		if k == f.step && len(t.steps) > 1 {
			label += ", which fails"
		}
		fmt.Fprintf(&b, "  %s: minimise the largest of\n    %s\n", label, describeObjectives(model, s.request))
		if k == 0 || model != t.models[t.steps[k-1].session] {
			fmt.Fprintf(&b, "  subject to\n    %s\n", describeSet(model))
		}
	}
	fmt.Fprintf(&b, "  expected: %s\n  got:      %s", f.expected, f.got)
	return b.String()
}

func describeObjectives(model *oracle.Model, request *oracle.Request) string {
	n := len(model.Lower)
	return abridged(len(model.G), "\n    ", func(i int) string {
		text := describeAffine(affine(request.Offsets[i], request.Gradients[i*n:(i+1)*n]...))
		if g := model.G[i]; len(g) > 0 {
			text += " + " + abridged(len(g), " + ", func(t int) string {
				return "max(" + abridged(len(g[t]), ", ", func(p int) string { return describeAffine(g[t][p]) }) + ")"
			})
		}
		if !request.Includes(i) {
			text += "   (outside the subset, so left out)"
		}
		return text
	})
}

func describeSet(model *oracle.Model) string {
	text := abridged(len(model.Lower), "\n    ", func(j int) string {
		return fmt.Sprintf("%g <= u[%d] <= %g", model.Lower[j], j, model.Upper[j])
	})
	if len(model.Constraints) == 0 {
		return text
	}
	return text + "\n    " + abridged(len(model.Constraints), "\n    ", func(r int) string {
		c := model.Constraints[r]
		return fmt.Sprintf("constraint %d: %g <= %s <= %g", r+1, c.Lower, describeAffine(oracle.Affine{Index: c.Index, Value: c.Value}), c.Upper)
	})
}

func describeAffine(a oracle.Affine) string {
	var parts []string
	for k, j := range a.Index {
		parts = append(parts, fmt.Sprintf("%g*u[%d]", a.Value[k], j))
	}
	if a.Constant != 0 || len(parts) == 0 {
		parts = append(parts, fmt.Sprintf("%g", a.Constant))
	}
	return strings.ReplaceAll(abridged(len(parts), " + ", func(k int) string { return parts[k] }), "+ -", "- ")
}

func describeTruth(t truth, duals bool) string {
	if t.empty {
		return "the report that the set is empty (oracle.ErrInfeasible, STATUS_INFEASIBLE)"
	}
	answer := t.answer
	if !duals {
		answer = oracle.Answer{Point: answer.Point}
	}
	answer.Value = t.Value
	return describeOutcome(outcome{answer: answer})
}

func describeOutcome(o outcome) string {
	if o.err != nil {
		return "the error: " + o.err.Error()
	}
	text := fmt.Sprintf("value %.10g at u = %s", o.answer.Value, describeList(o.answer.Point))
	names := []string{"λ", "constraint duals", "piece duals"}
	for k, list := range [][]float64{o.answer.Lambda, o.answer.ConstraintDuals, o.answer.PieceDuals} {
		if len(list) > 0 {
			text += fmt.Sprintf(", %s = %s", names[k], describeList(list))
		}
	}
	return text
}

func describeList(list []float64) string {
	return "[" + abridged(len(list), ", ", func(k int) string {
		if list[k] == 0 {
			return "0" // not −0
		}
		return fmt.Sprintf("%.10g", list[k])
	}) + "]"
}
