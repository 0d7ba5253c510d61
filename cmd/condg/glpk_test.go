//go:build glpk

package main

func init() { cPlugins = append(cPlugins, "glpk") }
