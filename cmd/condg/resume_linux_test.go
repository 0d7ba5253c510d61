package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

var kills = flag.Int("kills", 12, "how many studies TestKillAtAnyMoment kills, three times each")

// withoutSolves leaves out the solves of SP1's traces, which count only once their trace has ended.
func withoutSolves(runs string) string {
	var kept strings.Builder
	for line := range strings.Lines(runs) {
		if !strings.Contains(line, `"SP1"`) {
			kept.WriteString(line)
		}
	}
	return kept.String()
}

func TestKillAtAnyMoment(t *testing.T) {
	w := newResumable(t)
	w.condg(0, "run", "--out", "smaller")
	w.condg(0, "run", "--out", "other", "--set", "seed=5")
	w.write("config.yaml", strings.Replace(resumable, "starts: 6", "starts: 500", 1))
	began := time.Now()
	w.condg(0, "run", "--out", "whole")
	// Most of a small study's time goes into its report.
	info, err := os.Stat(filepath.Join(w.dir, "whole/summary.csv"))
	w.check(err)
	span := info.ModTime().Sub(began) * 5 / 4

	random := rand.New(rand.NewPCG(1, 2))
	for k := range *kills {
		folder, origin := fmt.Sprint("killed", k), []string{"", "smaller", "other"}[k%3]
		if origin != "" {
			w.copyFolder(origin, folder)
		}
		var runs, traces string
		for range 3 {
			running := w.start("run", "--out", folder, "--workers", "3")
			time.Sleep(time.Duration(random.Float64() * float64(span)))
			w.check(running.Process.Kill())
			_ = running.Wait()
			if origin != "other" || w.exists(folder+"/previous-1") {
				runs += withoutSolves(wholeLines(w.readIfThere(folder + "/runs.jsonl")))
				traces += wholeLines(w.readIfThere(folder + "/traces.jsonl"))
			}
		}
		w.condg(0, "run", "--out", folder)
		w.sameStudy(folder, "whole")
		w.keepsLines(folder+"/runs.jsonl", runs)
		w.keepsLines(folder+"/traces.jsonl", traces)
		if origin == "other" {
			w.sameStudy(folder+"/previous-1", origin)
		}
		if w.exists(folder+"/previous-2") || origin != "other" && w.exists(folder+"/previous-1") {
			t.Errorf("%s: results were moved aside without need", folder)
		}
		w.remove(folder)
	}
}

func wholeLines(text string) string { return text[:strings.LastIndex(text, "\n")+1] }

func TestASlowJobNeitherHoldsBackRunsNorSharesItsFolder(t *testing.T) {
	w := newWorkspace(t)
	w.write("config.yaml", "starts: 20\nproblems: [{builtin: MHHM2, front: {gap: 1e-9, max_points: 100000}}, BK1]")
	running := w.start("run", "--workers", "2")
	w.waitUntil("the runs are written", func() bool { return strings.Count(w.readIfThere("results/runs.jsonl"), "\n") >= 20 })
	for _, command := range []string{"run", "run --fresh", "report results"} {
		w.contains(w.condg(2, strings.Fields(command)...), "another condg")
	}
	w.check(running.Process.Kill())
	_ = running.Wait()
	if runs := w.runs("results"); len(runs) != 20 {
		t.Errorf("%d runs were written, want the 20 of BK1", len(runs))
	}
	w.condg(0, "report", "results")
}

func TestResumeAfterAFileSizeLimit(t *testing.T) {
	w := newResumable(t)
	w.condg(0, "run", "--out", "whole")
	for _, blocks := range []int{1, 16, 30} {
		folder := fmt.Sprint("limited", blocks)
		output := w.underShell(1, `ulimit -f "$1" && exec "$0" run --out "$2"`, fmt.Sprint(blocks), folder)
		w.contains(output, "disk is full", "again to continue")
		w.resumesTo(folder, "whole")
	}
}

func (w *workspace) resumesTo(folder, reference string) {
	w.Helper()
	written := withoutSolves(w.readIfThere(folder + "/runs.jsonl"))
	w.condg(0, "run", "--out", folder)
	w.sameStudy(folder, reference)
	w.keepsLines(folder+"/runs.jsonl", written)
}

func TestResumeAfterAFullDisk(t *testing.T) {
	w := newResumable(t)
	disk := filepath.Join(w.dir, "disk")
	w.check(os.Mkdir(disk, 0o777))
	if err := syscall.Mount("tmpfs", disk, "tmpfs", 0, "size=24k"); err != nil {
		t.Skip("cannot mount a small file system:", err)
	}
	t.Cleanup(func() { w.check(syscall.Unmount(disk, syscall.MNT_DETACH)) })
	w.condg(0, "run", "--out", "whole")
	for range 2 {
		w.contains(w.condg(1, "run", "--out", "disk"), "disk is full")
	}
	w.check(syscall.Mount("tmpfs", disk, "tmpfs", syscall.MS_REMOUNT, "size=16m"))
	w.resumesTo("disk", "whole")
}

func TestRunsThatLostTheirPluginAreRunAgain(t *testing.T) {
	w := newWorkspace(t)
	w.writeScript("oracle.sh", fmt.Sprintf("#!/bin/sh\n[ -e sick ] && exec %q crash\nexec %[1]q none\n", w.faulty()))
	w.write("config.yaml", "plugins: [{name: bad, command: [./oracle.sh]}]\noracles: [bad]\nstarts: 6\nproblems: [BK1]")
	w.condg(0, "run", "--out", "whole")
	w.write("sick", "")
	w.condg(1, "run")
	w.remove("sick")
	w.contains(w.condg(0, "run"), "Resuming", "a plugin died")
	w.sameStudy("results", "whole")
}

// Every start of this problem is a point of its front.
func BenchmarkManyRuns(b *testing.B) {
	const config = "problems: [{name: line, variables: [{name: x, size: 2, lower: 0, upper: 1}], " +
		"objectives: [{name: a, minimize: 'x[1] + x[2]'}, {name: b, maximize: 'x[1] + x[2]'}]}]"
	for _, starts := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(starts), func(b *testing.B) {
			dir := b.TempDir()
			if err := os.WriteFile(filepath.Join(dir, "config.yaml"), []byte(config), 0o666); err != nil {
				b.Fatal(err)
			}
			measure := func(name string, starts int, flags ...string) {
				command := exec.CommandContext(b.Context(), condgPath, append([]string{"run", "--set", fmt.Sprint("starts=", starts)}, flags...)...)
				command.Dir = dir
				began := time.Now()
				if output, err := command.CombinedOutput(); err != nil {
					b.Fatalf("%v\n%s", err, output)
				}
				b.ReportMetric(time.Since(began).Seconds(), name+"-s")
				if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
					b.ReportMetric(float64(usage.Maxrss)*1024/1e6, name+"-MB")
				}
			}
			for b.Loop() {
				measure("fresh", starts-1, "--fresh")
				measure("resumed", starts)
			}
		})
	}
}
