//go:build unix

package oracle

import (
	"os"
	"runtime"

	"golang.org/x/sys/unix"
)

// reserveStdout moves os.Stdout to a new descriptor and points descriptor 1 at
// standard error, so that a C library's output cannot spoil the handshake.
func reserveStdout() error {
	reserved, err := unix.FcntlInt(1, unix.F_DUPFD_CLOEXEC, 3)
	if err != nil {
		return err
	}
	if err := unix.Dup2(2, 1); err != nil {
		return err
	}
	// Were the old os.Stdout collected, its finalizer would close descriptor 1.
	keepOpen(os.Stdout)
	os.Stdout = os.NewFile(uintptr(reserved), "handshake")
	return nil
}

func keepOpen(file *os.File) {
	go func() {
		defer runtime.KeepAlive(file)
		select {}
	}()
}
