//go:build clp

// Command condg-oracle-clp serves Clp as a condg oracle. Build it with -tags clp.
package main

import (
	"github.com/condg/condg/oracle"
	"github.com/condg/condg/plugins/clp"
)

func main() { oracle.Serve(clp.Info(), clp.New()) }
