// Command condg solves multiobjective problems by conditional gradient methods.
package main

import (
	"os"

	"github.com/condg/condg/internal/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr))
}
