//go:build glpk

package main

// The import makes go test notice when the plugin's sources change.
import _ "github.com/condg/condg/plugins/glpk"

func init() { cPlugins = append(cPlugins, "glpk") }
