//go:build linux

package main

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func hashOf(content string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(content))) }

// markingScript is a sound plugin that first makes the file marker.
func (w *workspace) markingScript() string {
	return "#!/bin/sh\nprintf '%s\\n' \"$@\" > marker\nexec '" + w.faulty() + "' none\n"
}

func (w *workspace) declareCommand(entry string) {
	w.write("config.yaml", "plugins: [{name: p, "+entry+"}]\nstarts: 3\noracles: [p]\nproblems: [BK1]")
}

func TestNoShellReadsACommand(t *testing.T) {
	w := newWorkspace(t)
	w.writeScript("a b;c", w.markingScript())
	w.declareCommand(`command: ["./a b;c", "$HOME", "*", "; : > touched", "$(: > touched)"]`)
	w.condg(0, "run")
	if got := w.read("marker"); got != "$HOME\n*\n; : > touched\n$(: > touched)\n" {
		t.Errorf("the arguments arrived as %q", got)
	}
	w.declareCommand(`command: ": > touched"`)
	w.contains(w.condg(2, "run"), "list each argument apart")
	if w.exists("touched") {
		t.Error("a shell ran")
	}
}

func TestOnlyRunStartsACommand(t *testing.T) {
	w := newWorkspace(t)
	w.writeScript("plugin", w.markingScript())
	w.declareCommand(fmt.Sprintf("command: [%q]", filepath.Join(w.dir, "plugin")))
	for _, front := range []string{"false", "true"} {
		w.condg(0, "run", "--set", "front="+front, "--out", front)
		w.condg(0, "run", "--set", "front="+front, "--out", "shard-"+front, "--shard", "1/1")
		merge := []string{"merge", "shard-" + front, "--out", "merged-" + front}
		w.check(os.Remove(filepath.Join(w.dir, "marker")))
		for _, args := range [][]string{{"check", "config.yaml"}, {"report", front}, {"pick", front}, merge, {"list", "oracles"}} {
			if w.condg(0, args...); w.exists("marker") {
				t.Fatalf("condg %v started the plugin", args)
			}
		}
	}
}

func TestSocketIsPrivateUnderAnOpenUmask(t *testing.T) {
	w := newWorkspace(t)
	w.declareFault("hang", "oracles: [bad]\nproblems: [BK1]")
	running, sockets := w.startWithSockets("--workers", "1")
	w.waitUntil("the plugin hangs", func() bool { return w.exists("hanging") })
	found := false
	w.check(filepath.Walk(sockets, func(path string, info fs.FileInfo, err error) error {
		if err == nil && info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s has mode %v", path, info.Mode())
		}
		found = found || err == nil && info.Mode().Type() == fs.ModeSocket
		return err
	}))
	w.check(running.Process.Signal(os.Interrupt))
	if running.wait(130); !found {
		t.Error("there was no socket")
	}
}

func TestPins(t *testing.T) {
	w := newWorkspace(t)
	script := w.markingScript()
	shell, err := os.ReadFile("/bin/sh")
	w.check(err)
	w.writeScript("plugin", script)
	w.write("settings", "a")
	hashes := strings.NewReplacer("SCRIPT", hashOf(script), "UPPER", strings.ToUpper(hashOf(script)),
		"SHELL", hashOf(string(shell)), "SETTINGS", hashOf("a"), "OTHER", hashOf("b"))
	for entry, refusal := range map[string]string{
		"[./plugin], sha256: UPPER":                        "",
		"[/bin/sh, plugin], sha256: SCRIPT":                "",
		"[/bin/sh, plugin], sha256: [SHELL, SCRIPT]":       "",
		"[./plugin, settings], sha256: [SCRIPT, SETTINGS]": "",
		"[./plugin], sha256: OTHER":                        "has sha256 SCRIPT",
		"[/bin/sh, plugin], sha256: SHELL":                 "has sha256 SCRIPT",
		"[./plugin, settings], sha256: SETTINGS":           "has sha256 SCRIPT",
		"[./plugin, settings], sha256: [SCRIPT, OTHER]":    "has sha256 SETTINGS",
		"[/bin/sh, -c, ./plugin], sha256: SHELL":           "no script file",
		"[./plugin], sha256: abc":                          "64 hexadecimal digits",
		"[./plugin], sha256: null":                         "sha256 is empty",
	} {
		w.declareCommand("command: " + hashes.Replace(entry))
		if refusal == "" {
			w.condg(0, "run")
			w.check(os.Remove(filepath.Join(w.dir, "marker")))
			continue
		}
		for _, command := range []string{"check", "run"} {
			if w.contains(w.condg(2, command, "config.yaml"), hashes.Replace(refusal)); w.exists("marker") {
				t.Fatalf("%s was started", entry)
			}
		}
	}
}

func TestPinIsCheckedBeforeEveryStart(t *testing.T) {
	w := newWorkspace(t)
	script := "echo : > changed; /bin/mv changed plugin; exec '" + w.faulty() + "' none\n"
	w.write("plugin", script)
	w.declareCommand("command: [/bin/sh, plugin], sha256: " + hashOf(script))
	w.contains(w.condg(1, "run"), "has sha256 "+hashOf(":\n"))
}
