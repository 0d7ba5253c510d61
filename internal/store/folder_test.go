package store

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/condg/condg/framework"
)

func put(t *testing.T, dir, name, content string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestEarlierResultsMoveAsideHoweverTheFolderIsNamed(t *testing.T) {
	dir, link := t.TempDir(), filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(dir, link); err != nil {
		t.Skip("no symbolic links:", err)
	}
	t.Chdir(dir)
	writeStudy(t, dir, testRun(1, framework.Converged, -1, 0, 0))
	put(t, dir, "notes.txt", "mine")

	for k, name := range []string{".", dir + "/", link, link + "/", "./"} {
		before := map[string]string{}
		for _, file := range []string{ManifestFile, RunsFile, SummaryFile, "fronts/=fund.csv"} {
			before[file] = read(dir, file)
		}
		aside := writeStudy(t, name, testRun(1, framework.Converged, float64(k), 0, 0))
		for file, content := range before {
			if read(aside, file) != content {
				t.Errorf("--out %s: %s was not kept in %s", name, file, aside)
			}
		}
		if read(dir, RunsFile) == before[RunsFile] || read(dir, "notes.txt") != "mine" {
			t.Errorf("--out %s: the new results or the user's file are not in place", name)
		}
	}
	if kept := must(filepath.Glob("previous-*/" + RunsFile)); len(kept) != 5 {
		t.Errorf("kept %v", kept)
	}
}

func TestForeignFoldersAreLeftAlone(t *testing.T) {
	for _, c := range []struct{ file, content, message string }{
		{"thesis.tex", "text", "thesis.tex"},
		{RunsFile, "{}", "not condg's"},
		{ManifestFile, `{"name": "a web app", "format_version": 1}`, "not condg's"},
		{ManifestFile, `{"format": "condg-res`, "damaged"},
		{ManifestFile, `{"format": "condg-results", "format_version": 99}`, "version 99"},
	} {
		dir := t.TempDir()
		put(t, dir, c.file, c.content)
		if _, err := Create(dir, testManifest(1)); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%s: got %v, want %q", c.content, err, c.message)
		}
		if len(must(os.ReadDir(dir))) != 1 || read(dir, c.file) != c.content {
			t.Errorf("%s: the folder changed", c.content)
		}
	}
}

func TestOneWriterAtATime(t *testing.T) {
	dir := t.TempDir()
	first := must(Create(dir, testManifest(1)))
	if _, err := Create(dir, testManifest(1)); err == nil || !strings.Contains(err.Error(), "another condg") {
		t.Errorf("second writer: %v", err)
	}
	must(first.Finish())
	writeStudy(t, dir)
}
