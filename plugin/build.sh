#!/usr/bin/env bash
# Builds golangci-lint with this checkout's plugin in it, as "golangci-lint custom"
# does, but from the Go module: it needs neither git nor a golangci-lint to start from.
set -euo pipefail

if [[ $# -ne 1 || $1 == -* ]]; then
	echo "usage: $0 OUTPUT" >&2
	exit 2
fi
output=$1
[[ $output == /* ]] || output=$PWD/$output
root=$(cd "$(dirname "$0")/.." && pwd)
version=$(sed -n 's/^version: *//p' "$root/.custom-gcl.yml")

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export GOWORK=off

cat >main.go <<'EOF'
package main

import (
	"fmt"
	"os"
	"runtime"

	"github.com/golangci/golangci-lint/v2/pkg/commands"
	"github.com/golangci/golangci-lint/v2/pkg/exitcodes"

	_ "github.com/loopvet/loopvet/plugin"
)

func main() {
	// With this version the cache is keyed by the binary's content, and so by the plugin's.
	build := commands.BuildInfo{Version: "(devel)", Commit: "?", Date: "?", GoVersion: runtime.Version()}
	if err := commands.Execute(build); err != nil {
		fmt.Fprintln(os.Stderr, "golangci-lint:", err)
		os.Exit(exitcodes.Failure)
	}
}
EOF
go mod init custom-gcl 2>/dev/null
go mod edit -require="github.com/golangci/golangci-lint/v2@$version" \
	-require=github.com/loopvet/loopvet@v0.0.0 -replace="github.com/loopvet/loopvet=$root"
go build -mod=mod -buildvcs=false -o "$output" .
