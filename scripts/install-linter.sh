#!/bin/sh
# Builds golangci-lint at the given version into .tools/, unless it is there.
set -eu
cd "$(dirname "$0")/.."
version=$1

if go version -m .tools/golangci-lint 2>/dev/null | grep -q "golangci-lint/v2[[:space:]]*${version}[[:space:]]"; then
	exit 0
fi
echo "Building golangci-lint $version into .tools/ (once; it takes a few minutes)"
# Optimising its hundred linters would take longer than all their runs.
GOBIN="$PWD/.tools" go install -gcflags='github.com/...=-N -l -dwarf=false' -ldflags='-s -w' "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$version"
