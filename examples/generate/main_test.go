package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheCommittedDataAreTheGeneratedData(t *testing.T) {
	want := files()
	entries, err := os.ReadDir("../data")
	if err != nil || len(entries) != len(want) {
		t.Fatalf("examples/data has %d files, want %d (error: %v)", len(entries), len(want), err)
	}
	for name, content := range want {
		got, err := os.ReadFile(filepath.Join("../data", name))
		if err != nil || strings.ReplaceAll(string(got), "\r\n", "\n") != content {
			t.Errorf("%s is out of date; run `go generate ./examples/...` (error: %v)", name, err)
		}
	}
}
