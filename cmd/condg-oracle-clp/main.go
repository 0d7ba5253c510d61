//go:build clp

// Command condg-oracle-clp serves Clp as a condg oracle. Build it with -tags clp.
package main

import (
	"github.com/condg/condg/oracle"
	"github.com/condg/condg/plugins/clp"
)

func main() {
	oracle.Serve(oracle.Info{Name: "clp", Version: clp.Version(), WarmStart: true, Duals: true}, clp.New())
}
