//go:build !linux && !darwin

package store

import "os"

// lockedByAnother takes no lock here. On Windows a second writer fails anyway,
// as it cannot move the open file of runs aside.
func lockedByAnother(*os.File) bool { return false }
