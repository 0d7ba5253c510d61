//go:build glpk

package plugins_test

import "github.com/condg/condg/plugins/glpk"

func init() { backends = append(backends, backend{"glpk", glpk.New(), true}) }
