package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var storedTimings = regexp.MustCompile(`"\w*seconds": ?(\[[^\]]*\]|[^,}]*)`)

// numbersIn returns a study's files without their timings.
func (w *workspace) numbersIn(folder string) map[string]string {
	w.Helper()
	rows := w.table(folder + "/summary.csv")
	for _, row := range rows {
		delete(row, "median_seconds")
	}
	files := map[string]string{"summary.csv": fmt.Sprint(rows)}
	for _, pattern := range []string{"*.jsonl", "fronts/*"} {
		paths, err := filepath.Glob(filepath.Join(w.dir, folder, pattern))
		w.check(err)
		for _, path := range paths {
			name := filepath.Join(filepath.Dir(pattern), filepath.Base(path))
			files[name] = storedTimings.ReplaceAllString(w.read(filepath.Join(folder, name)), "")
		}
	}
	return files
}

func (w *workspace) sameStudy(folder, reference string) {
	w.Helper()
	got, want := w.numbersIn(folder), w.numbersIn(reference)
	if len(got) != len(want) {
		w.Errorf("%s has %d files, but %s has %d", folder, len(got), reference, len(want))
	}
	for name := range want {
		if got[name] != want[name] {
			w.Errorf("%s differs between %s and %s", name, folder, reference)
		}
	}
}

// keepsLines requires each whole line to be there still, timings and all, which shows that it did not run again.
func (w *workspace) keepsLines(name, before string) {
	w.Helper()
	now := slices.Sorted(strings.Lines(w.read(name)))
	for line := range strings.Lines(before) {
		if _, found := slices.BinarySearch(now, line); !found && strings.HasSuffix(line, "\n") {
			w.Fatalf("%s has lost the line %s", name, line)
		}
	}
}
