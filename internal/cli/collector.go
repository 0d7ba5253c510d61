package cli

import (
	"os"
	"runtime/debug"
)

// paceCollector suits Go's garbage collector to a study of so many runs, unless
// the user has. The caller keeps the result alive for as long as the study lasts.
func paceCollector(runs int) (ballast []byte) {
	const someRuns, manyRuns, growthPercent, ballastSize = 1000, 500_000, 50, 12 << 20
	switch {
	case os.Getenv("GOGC") != "":
	case runs >= manyRuns:
		// Fronts and medians fill the heap, which Go would otherwise let double.
		debug.SetGCPercent(growthPercent)
	case runs >= someRuns:
		// A small heap is collected so often that the pauses hold up the workers.
		// Ballast makes it look larger and, being untouched, takes no memory.
		return make([]byte, ballastSize)
	}
	return nil
}
