// Loopvet checks and fixes the loops in Go packages.
//
// It runs on its own, or as the tool of go vet and go fix:
//
//	loopvet ./...
//	loopvet -fix ./...
//	go vet -vettool="$(command -v loopvet)" ./...
//	go fix -fixtool="$(command -v loopvet)" ./...
//
// Run "loopvet help" for the flags and the rules.
package main

import (
	"os"

	"github.com/loopvet/loopvet"
	"github.com/loopvet/loopvet/internal/driver"
)

func main() {
	os.Exit(driver.Main(loopvet.Analyzers()))
}
