//go:build linux || darwin

package store

import (
	"errors"
	"os"
	"syscall"
)

// lockedByAnother takes the folder's lock, which ends with the file or the
// process. A file system without locks is used all the same.
func lockedByAnother(folder *os.File) bool {
	return errors.Is(syscall.Flock(int(folder.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
