//go:build clp

package main

func init() { cPlugins = append(cPlugins, "clp") }
