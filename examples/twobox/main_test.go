package main

import (
	"testing"

	"github.com/condg/condg/oracle/oracletest"
)

func TestConformance(t *testing.T) {
	if err := oracletest.Oracle(t.Context(), info, twoBox{}, oracletest.Options{Log: t.Output()}); err != nil {
		t.Fatal(err)
	}
}
