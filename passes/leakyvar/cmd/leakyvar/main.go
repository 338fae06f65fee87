// The leakyvar command runs the leakyvar pass on its own.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/loopvet/loopvet/passes/leakyvar"
)

func main() { singlechecker.Main(leakyvar.Analyzer) }
