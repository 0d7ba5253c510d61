//go:build glpk

// Command condg-oracle-glpk serves GLPK as a condg oracle. Build it with -tags glpk.
package main

import (
	"github.com/condg/condg/oracle"
	"github.com/condg/condg/plugins/glpk"
)

func main() { oracle.Serve(glpk.Info(), glpk.New()) }
