#!/bin/sh
# Builds condg and its plugins into bin/, or the folder given. A plugin whose C library is absent is skipped.
set -eu
cd "$(dirname "$0")/.."
out=${1:-bin}

# build_c_plugin NAME HEADER DEBIAN_PACKAGE [INCLUDE_FLAG]
build_c_plugin() {
	# shellcheck disable=SC2046,SC2086 # the compiler and its flags are lists of words
	if [ "$(go env CGO_ENABLED)" != 1 ]; then
		echo "skipped condg-oracle-$1: it needs cgo and a C compiler (Debian: sudo apt-get install build-essential $3)"
	elif ! echo "#include <$2>" | $(go env CC) $(go env CGO_CPPFLAGS CGO_CFLAGS) ${4:-} -E - >/dev/null 2>&1; then
		echo "skipped condg-oracle-$1: $2 is not installed (Debian: sudo apt-get install $3)"
	else
		go build -tags "$1" -o "$out/" "./cmd/condg-oracle-$1"
		echo "built $out/condg-oracle-$1"
	fi
}

for command in condg condg-oracle-gonumlp; do
	go build -o "$out/" "./cmd/$command"
	echo "built $out/$command"
done
build_c_plugin glpk glpk.h libglpk-dev
build_c_plugin clp Clp_C_Interface.h coinor-libclp-dev -I/usr/include/coin
