//go:build clp

package main

// The import makes go test notice when the plugin's sources change.
import _ "github.com/condg/condg/plugins/clp"

func init() { cPlugins = append(cPlugins, "clp") }
