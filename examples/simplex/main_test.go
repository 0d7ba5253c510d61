package main

import (
	"bytes"
	"os"
	"testing"

	"github.com/condg/condg/oracle"
	"github.com/condg/condg/oracle/oracletest"
)

func TestConformance(t *testing.T) {
	if err := oracletest.Oracle(t.Context(), info, oracle.FromLPFunc(solve), oracletest.Options{Log: t.Output()}); err != nil {
		t.Fatal(err)
	}
}

func TestUnderSixtyLines(t *testing.T) {
	source, err := os.ReadFile("main.go")
	if lines := bytes.Count(source, []byte("\n")); err != nil || lines >= 60 {
		t.Errorf("main.go has %d lines (%v)", lines, err)
	}
}
