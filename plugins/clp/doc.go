// Package clp is an oracle on the dual simplex method of COIN-OR's Clp. It needs
// cgo, coinor-libclp-dev and the build tag clp, and is empty without the tag.
package clp
