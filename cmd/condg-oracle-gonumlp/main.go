// Command condg-oracle-gonumlp serves gonum's simplex method as a condg oracle.
package main

import (
	"github.com/condg/condg/oracle"
	"github.com/condg/condg/plugins/gonumlp"
)

func main() { oracle.Serve(gonumlp.Info(), gonumlp.New()) }
