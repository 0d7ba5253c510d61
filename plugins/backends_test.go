package plugins_test

import (
	"testing"

	"github.com/condg/condg/plugins/gonumlp"
	"github.com/condg/condg/plugins/native"
	"github.com/condg/condg/subproblem"
)

type backend struct {
	name   string
	oracle subproblem.Oracle
	// robust backends start warm and may never fail.
	robust bool
}

// backends lists the oracles of this build; the C ones join under their tags.
var backends = []backend{
	{"native", native.Oracle{}, true},
	{"gonumlp", gonumlp.New(), false},
}

func forEachBackend(t *testing.T, test func(*testing.T, backend)) {
	t.Helper()
	for _, b := range backends {
		t.Run(b.name, func(t *testing.T) { test(t, b) })
	}
}

func open(tb testing.TB, oracle subproblem.Oracle, model *subproblem.Model) subproblem.Session {
	tb.Helper()
	session, err := oracle.Open(tb.Context(), model)
	if err != nil {
		tb.Fatal(err)
	}
	return session
}

func closeSession(tb testing.TB, session subproblem.Session) {
	tb.Helper()
	if err := session.Close(); err != nil {
		tb.Error(err)
	}
}
