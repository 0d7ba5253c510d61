package main

import (
	"encoding/json"
	"strings"
	"testing"
)

// scored is a line of metrics --json; a pointer is nil for null.
type scored struct {
	File                       string
	Points, Nondominated       int
	Hypervolume, Purity        float64
	Exact                      bool `json:"hypervolume_exact"`
	IGD, Epsilon, Gamma, Delta *float64
}

func (w *workspace) metrics(args ...string) (lines []scored) {
	w.Helper()
	for line := range strings.Lines(w.condg(0, append([]string{"metrics", "--json"}, args...)...)) {
		var s scored
		w.check(json.Unmarshal([]byte(line), &s))
		lines = append(lines, s)
	}
	return lines
}

func TestMetricsReadsAnyToolsFront(t *testing.T) {
	w := newWorkspace(t)
	for _, c := range []struct {
		content, flags string
		volume         float64
	}{
		{"-1,-2,-3\n", "--reference-point 0,0,0", 6},
		{"2,1\n3,2\n", "--maximize 1 --reference-point 0,4", 8},
		{"gain,cost\n2,1\n3,2\n", "--maximize gain --reference-point -1,4", 11},
		{"a;b\r\n2,5;1\r\n", "--maximize a,b --reference-point=-1,-1", 7},
		{"# a b\n2.0e+00 1.0e+00\n3.0e+00 2.0e+00\n", "--maximize 1 --maximize 2 --reference-point 0,0", 6},
		{",f1,f2\n0,0.5,0.5\n1,0.75,0.25\n", "--reference-point 1,1", 0.3125},
		{"0,1\n0.5,0.5\n1,0\n", "--reference-point 1,1", 0.25},
		{"x1,cost,note,gain\n9,1,ok,2\n9,2,ok,3\n", "--columns gain,cost --maximize gain --reference-point 0,4", 8},
		{"9 2 1\n9 3 2\n", "--columns 2,3 --maximize 2 --reference-point 0,4", 8},
		{"0,10\n10,0\n", "", 21},
		{"3,4\n", "", 1},
	} {
		w.write("f.csv", c.content)
		if got := w.metrics(append(strings.Fields(c.flags), "f.csv")...)[0]; got.Hypervolume != c.volume || !got.Exact || got.Purity != 1 {
			t.Errorf("%q %s: got %+v, want hypervolume %g", c.content, c.flags, got, c.volume)
		}
	}
}

func TestMetricsComparesFiles(t *testing.T) {
	w := newWorkspace(t)
	w.write("one.csv", "1,1\n")
	w.write("ends.csv", "0,1\n1,0\n")
	w.write("empty.csv", "")
	w.write("header.csv", "a,b\n")
	got := w.metrics("one.csv", "empty.csv", "header.csv", "--reference-front", "ends.csv")
	if len(got) != 3 || *got[0].IGD != 1 || *got[0].Epsilon != 1 || *got[0].Gamma != 0 || *got[0].Delta != 0 {
		t.Errorf("got %+v", got)
	}
	for _, empty := range append(got[1:], w.metrics("empty.csv")[0], w.metrics("header.csv")[0]) {
		if empty != (scored{File: empty.File, Exact: true}) {
			t.Errorf("got %+v", empty)
		}
	}
	w.write("ab.csv", "a,b\n1,7\n2,5\n")
	w.write("ba.csv", "b,a\n7,1\n6,2\n")
	if got := w.metrics("ab.csv", "ba.csv", "--reference-point", "3,8"); got[0].Hypervolume != 4 || got[1].Hypervolume != 3 || got[1].Purity != 0.5 {
		t.Errorf("got %+v", got)
	}
	w.contains(w.condg(0, "metrics", "ab.csv", "ba.csv"), "minimize a, minimize b", "2.1,7.2", "joint front")
}

func TestMetricsKnowsOurOwnFronts(t *testing.T) {
	w := newWorkspace(t)
	w.write("config.yaml", `problems:
  - name: p
    variables: [{name: x, lower: 0, upper: 1}]
    objectives: [{name: cost, minimize: "x^2"}, {name: gain, maximize: "x"}]
    front: {gap: 1e-4}
`)
	w.condg(0, "run")
	// The area under gain = √cost is 2/3.
	got := w.metrics("results/fronts/p.csv", "--reference-point", "1,0")[0]
	if !near(got.Hypervolume, 2.0/3, 0.02) || got.Nondominated != got.Points {
		t.Errorf("got %+v", got)
	}
	w.write("copy.csv", w.read("results/fronts/p.csv"))
	w.contains(w.condg(2, "metrics", "copy.csv"), "copy.csv", "variable", "--columns")
	if both := w.metrics("copy.csv", "results/fronts/p.csv", "--columns", "cost,gain", "--reference-point", "1,0"); both[0].Hypervolume != got.Hypervolume {
		t.Errorf("got %+v", both)
	}
}

func TestMetricsRefusesBadInput(t *testing.T) {
	w := newWorkspace(t)
	w.write("f.csv", "risk,gain\n1,2\n")
	w.write("three.csv", "1,2,3\n")
	w.write("moved.csv", "gain,other\n1,2\n")
	w.write("nan.csv", "a,b\n1,2\n3,nan\n")
	w.write("pandas.csv", "0,1,2\n"+strings.Repeat("0.5,0.5,0.5\n", 9))
	for args, want := range map[string]string{
		"f.csv --maximize gian":         `"gain"`,
		"f.csv --maximize 0":            "from 1 to 2",
		"f.csv --reference-point 1":     "2 objectives",
		"f.csv --reference-point 1,nan": "not a finite number",
		"f.csv three.csv":               "three.csv has 3 objectives",
		"f.csv moved.csv":               "name them alike",
		"nan.csv":                       "row 3, column 2",
		"pandas.csv":                    "--header=true",
		"absent.csv":                    "absent.csv",
	} {
		w.contains(w.condg(2, append([]string{"metrics"}, strings.Fields(args)...)...), want)
	}
}
