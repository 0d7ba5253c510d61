package config

import (
	"bytes"
	"reflect"
	"testing"
)

func TestFrontInheritsKeyByKey(t *testing.T) {
	e := mustLoad(t, `front: {max_points: 50}
problems:
  - BK1
  - {builtin: SP1, front: false}
  - {builtin: VU2, front: true, starts: 7, start_points: [[0, 0]]}
  - {builtin: IM1, convex: true}
  - {builtin: Lov1, max_iterations: 0}
`, "front.gap=0.01", "problems.IM1.front.gap=0.5")
	for k, want := range []*Front{{0.01, 50}, nil, {0.01, 50}, {0.5, 50}, nil} {
		if got := e.Problems[k].Front; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", e.Problems[k].Name, got, want)
		}
	}
	if again := mustLoad(t, string(e.Resolved)); !bytes.Equal(again.Resolved, e.Resolved) {
		t.Errorf("reloaded %s\nas %s", e.Resolved, again.Resolved)
	}
	for _, spelling := range []string{"{}", "true", ""} {
		if got := mustLoad(t, "problems: BK1\nfront: "+spelling).Problems[0].Front; got == nil || *got != (Front{1e-3, 500}) {
			t.Errorf("front: %s gives %v", spelling, got)
		}
	}
}

func TestFrontFaults(t *testing.T) {
	for value, parts := range map[string][]string{
		"1e-4": {":2:8", "{gap: 1e-4"}, "{gap: 2}": {":2:14", "at most 1"}, "{gapp: 1}": {`"gap"?`}, "{max_points: 1}": {":2:21", "at least 2"},
	} {
		_, err := load(t, "problems: BK1\nfront: "+value)
		wantError(t, err, parts...)
	}
}

func TestOnlyATraceDoesWithoutAnInheritedHolderRule(t *testing.T) {
	const file = "steps: [holder, armijo]\nfront: true\nproblems: [BK1, {name: own, variables: {name: x, lower: 0, upper: 1}, objectives: {minimize: x}}]"
	e := mustLoad(t, file)
	if own := e.Problems[1].Steps; len(e.Problems[0].Steps) != 2 || len(own) != 1 || own[0].Label != "armijo" || len(e.Warnings) != 1 {
		t.Errorf("steps %v and %v, warnings %q", e.Problems[0].Steps, own, e.Warnings)
	}
	if again := mustLoad(t, string(e.Resolved)); !bytes.Equal(again.Resolved, e.Resolved) {
		t.Errorf("reloaded %s\nas %s", e.Resolved, again.Resolved)
	}
	for _, set := range []string{"front=false", "steps=holder", "problems.own.steps=[holder, armijo]", "problems.own.holder.exponent=1"} {
		_, err := load(t, file, set)
		wantError(t, err, "adaptive")
	}
}
