//go:build clp

package plugins_test

import "github.com/condg/condg/plugins/clp"

func init() { backends = append(backends, backend{"clp", clp.New(), true}) }
