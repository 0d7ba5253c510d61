//go:build !unix

package oracle

// reserveStdout has no descriptors to move here. The host accepts any output
// after the handshake, and no backend runs before it.
func reserveStdout() error { return nil }
