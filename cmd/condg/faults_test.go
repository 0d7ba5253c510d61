//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
)

// buildFaulty builds the plugin of testdata/faulty, away from every PATH.
var buildFaulty = sync.OnceValues(func() (string, error) {
	path := filepath.Join(filepath.Dir(condgPath), "faulty", "faulty")
	return path, build(path, "./testdata/faulty", "")
})

func (w *workspace) faulty() string {
	w.Helper()
	path, err := buildFaulty()
	w.check(err)
	return path
}

// declareFault writes a config in which the oracle named bad has the fault.
func (w *workspace) declareFault(fault, rest string) {
	w.Helper()
	w.write("config.yaml", fmt.Sprintf("plugins: [{name: bad, command: [%q, %s]}]\n%s", w.faulty(), fault, rest))
}

func (w *workspace) writeScript(name, content string) {
	w.Helper()
	// A process forked while the file is open for writing would make it "busy".
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	w.write(name, content)
	w.check(os.Chmod(filepath.Join(w.dir, name), 0o755))
}

// startWithSockets runs the study with an empty temporary folder, and returns that too.
func (w *workspace) startWithSockets(args ...string) (*process, string) {
	w.Helper()
	sockets, err := os.MkdirTemp("/tmp", "sockets") // TempDir is too long for a socket.
	w.check(err)
	w.Cleanup(func() { _ = os.RemoveAll(sockets) })
	words := append([]string{"-c", `umask 0; exec "$@"`, "sh", condgPath, "run"}, args...)
	return w.startProgram(append(os.Environ(), "TMPDIR="+sockets, "PATH="+w.path), "/bin/sh", words...), sockets
}

// runCleanly requires the status, harmless output, and that nothing is left behind.
func (w *workspace) runCleanly(status, workers int) string {
	w.Helper()
	running, sockets := w.startWithSockets("--workers", fmt.Sprint(workers))
	output := running.wait(status)
	if strings.ContainsAny(output, "\x1b\a") || len(output) > 20_000 {
		w.Errorf("%d bytes of output unfit for a terminal: %.500q", len(output), output)
	}
	w.leavesNothing(sockets)
	return output
}

func (w *workspace) pluginIDs() []string {
	if !w.exists("pids") {
		return nil
	}
	return strings.Fields(w.read("pids"))
}

func (w *workspace) leavesNothing(sockets string) {
	w.Helper()
	for _, pid := range w.pluginIDs() {
		w.waitUntil("process "+pid+" is gone", func() bool {
			stat, err := os.ReadFile("/proc/" + pid + "/stat")
			return err != nil || strings.Contains(string(stat), ") Z ")
		})
	}
	if entries, err := os.ReadDir(sockets); err != nil || len(entries) > 0 {
		w.Errorf("left behind: %v, %v", entries, err)
	}
}

// badAndNative returns the runs of the two oracles, in the same order and under one name.
func (w *workspace) badAndNative() (bad, native []run) {
	w.Helper()
	for _, r := range w.runs("results") {
		if r.Oracle == "native" {
			native = append(native, r)
		} else {
			r.Oracle = "native"
			bad = append(bad, r)
		}
	}
	if len(bad) == 0 || len(bad) != len(native) {
		w.Fatalf("%d runs on the plugin, and %d on native", len(bad), len(native))
	}
	return bad, native
}

// timeoutFor is short only for a hang, so that a busy machine cannot turn another fault into one.
func timeoutFor(fault string) string {
	if strings.HasPrefix(fault, "hang") {
		return "oracle_timeout: 300ms\n"
	}
	return ""
}

func TestFaultsThatFailEveryRun(t *testing.T) {
	for fault, want := range map[string]string{
		"crash": `\x1b[2Jlast words`, "crash-late": "exit status 3 (the connection to it broke", "hang": "no answer within 300ms", "hang-in-open": "last words",
		"error": "last words", "nan": "NaN", "short": "oracle", "outside": "oracle", "zero": "not optimal", "zero-without-duals": "dual bound",
	} {
		t.Run(fault, func(t *testing.T) {
			w := newWorkspace(t)
			starts := 2000
			if fault == "error" {
				starts = 5
			}
			w.declareFault(fault, timeoutFor(fault)+fmt.Sprintf("starts: %d\noracles: [bad, native]\nproblems: [BK1]", starts))
			w.contains(w.runCleanly(1, 1), want)
			bad, native := w.badAndNative()
			lost := strings.HasPrefix(fault, "crash") || strings.HasPrefix(fault, "hang")
			for k, r := range bad {
				// A start may be critical already, and then θ = 0 is true.
				critical := native[k].Iterations == 0 && r.Status == "converged"
				if r.Status != "oracle_error" && !critical || native[k].Status != "converged" || !critical && r.PluginLost != lost {
					t.Fatalf("the plugin gave %+v, and native %+v", r, native[k])
				}
			}
			if started := len(w.pluginIDs()); started > 300 {
				t.Errorf("the plugin was started %d times", started)
			}
		})
	}
}

func TestFaultsThatChangeNoRun(t *testing.T) {
	for _, fault := range []string{"crash-sometimes", "crash-at-odd-starts", "killed", "flood", "deaf"} {
		t.Run(fault, func(t *testing.T) {
			w := newWorkspace(t)
			w.declareFault(fault, "starts: 100\nvariants: [vanilla]\nmax_iterations: 20\noracles: [bad, native]\nproblems: [SP1]")
			running, sockets := w.startWithSockets("--workers", "1")
			running.wait(0)
			w.leavesNothing(sockets)
			if bad, native := w.badAndNative(); !reflect.DeepEqual(bad, native) {
				t.Error("the plugin's runs differ from native's")
			}
			if restarts := len(w.pluginIDs()) - 2; (restarts == 0) != (fault == "flood" || fault == "deaf") {
				t.Errorf("%d restarts", restarts)
			}
		})
	}
}

func TestPoisonFailsOnlyItsOwnRuns(t *testing.T) {
	for fault, every := range map[string]int{"poison-crash": 3, "poison-hang": 100} {
		t.Run(fault, func(t *testing.T) {
			w := newWorkspace(t)
			points := make([]string, 120)
			for k := range points {
				points[k] = fmt.Sprintf("[%g, 9]", -4+float64(k)/37)
				if (k+1)%every == 0 {
					points[k] = "[1.25, 9]"
				}
			}
			w.declareFault(fault, "oracle_timeout: 1\noracles: [bad, native]\nproblems: [{builtin: BK1, start_points: ["+strings.Join(points, ",")+"]}]")
			w.contains(w.runCleanly(1, 2), "last words")
			bad, native := w.badAndNative()
			for k, r := range bad {
				if poisoned := r.X0[0] == 1.25; poisoned && r.Status != "oracle_error" || !poisoned && !reflect.DeepEqual(r, native[k]) {
					t.Fatalf("the plugin gave %+v, and native %+v", r, native[k])
				}
			}
		})
	}
}

func TestPoisonousProblemSparesTheNext(t *testing.T) {
	w := newWorkspace(t)
	w.declareFault("crash-on-three", "starts: 500\noracles: [bad]\nproblems: [{builtin: JOS1, size: 3}, BK1]")
	w.runCleanly(1, 1)
	for _, r := range w.runs("results") {
		if (r.Status == "converged") != (r.Problem == "BK1") {
			t.Fatalf("got %+v", r)
		}
	}
	w.condg(0, "report", "results")
	w.contains(w.read("results/report.html"), "500 failed")
}

func TestPluginsThatDoNotStart(t *testing.T) {
	for name, test := range map[string]struct{ script, want string }{
		"crashes":     {"#!/bin/sh\nexec FAULTY crash-at-start", "last words"},
		"future":      {"#!/bin/sh\nexec FAULTY future", `did not start: it speaks protocol version "99"`},
		"sleeps":      {"#!/bin/sh\nFAULTY hang-at-start", "no answer within 10s"},
		"exits":       {"#!/bin/sh\n", "without the handshake"},
		"rubbish":     {"#!/bin/sh\nwhile :; do printf '\\033[2Jrubbish'; done", "rubbish"},
		"no program":  {"text", "#! line"},
		"not allowed": {"", "chmod +x"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorkspace(t)
			if w.write("plugin", ""); test.script != "" {
				w.writeScript("plugin", strings.ReplaceAll(test.script, "FAULTY", "'"+w.faulty()+"'"))
			}
			w.write("config.yaml", "plugins: [{name: bad, command: [./plugin]}]\noracle_timeout: 1\noracles: [bad]\nproblems: [BK1]")
			w.contains(w.runCleanly(2, 2), "config.yaml:3", "plugin bad", test.want)
			if w.exists("results") {
				t.Error("results were written")
			}
		})
	}
}

func TestWrappersLeaveNoProcess(t *testing.T) {
	for fault, status := range map[string]int{"none": 0, "deaf-hang": 130} {
		t.Run(fault, func(t *testing.T) {
			w := newWorkspace(t)
			w.writeScript("wrapper", "#!/bin/sh\n/bin/sleep 300 &\necho $! >> pids\n'"+w.faulty()+"' "+fault)
			w.write("config.yaml", "plugins: [{name: bad, command: [./wrapper]}]\noracles: [bad]\nproblems: [BK1]")
			running, sockets := w.startWithSockets()
			if status != 0 {
				w.waitUntil("the plugin hangs", func() bool { return w.exists("hanging") })
				w.check(running.Process.Signal(os.Interrupt))
			}
			running.wait(status)
			w.leavesNothing(sockets)
		})
	}
}

// The C plugins get an LP that keeps them inside one call for long.
func TestShippedPluginsDieWithTheirHost(t *testing.T) {
	for _, name := range allOracles()[1:] {
		t.Run(name, func(t *testing.T) {
			w := newWorkspace(t)
			program, problem := "'"+condgPath+"' oracle serve "+name, "{builtin: SP1, starts: 1000000}"
			if slices.Contains(cPlugins, name) {
				program, problem = "condg-oracle-"+name, "{builtin: JOS1, size: 500, robust: {}}"
			}
			w.writeScript("wrapper", "#!/bin/sh\necho $$ >> pids\nexec "+program)
			w.write("config.yaml", "plugins: [{name: p, command: [./wrapper]}]\noracles: [p]\nproblems: ["+problem+"]")
			running, sockets := w.startWithSockets("--workers", "1")
			w.waitUntil("the plugin has computed for a while", func() bool {
				ids := w.pluginIDs()
				return len(ids) == 2 && userTicks(ids[1]) >= 30
			})
			w.check(running.Process.Kill())
			running.wait(-1)
			w.leavesNothing(sockets)
		})
	}
}

func userTicks(pid string) (ticks int) {
	stat, _ := os.ReadFile("/proc/" + pid + "/stat")
	if _, rest, ok := strings.Cut(string(stat), ") "); ok {
		_, _ = fmt.Sscan(strings.Fields(rest)[11], &ticks)
	}
	return ticks
}

func TestFaultsEndATraceUncertified(t *testing.T) {
	for _, fault := range []string{"crash", "hang", "nan"} {
		t.Run(fault, func(t *testing.T) {
			w := newWorkspace(t)
			w.declareFault(fault, timeoutFor(fault)+"front: true\noracles: [bad]\nproblems: [BK1]")
			w.runCleanly(1, 1)
			if w.exists("results/fronts/BK1.json") && w.front("results/fronts/BK1").Certified {
				t.Error("the front is certified")
			}
		})
	}
}
