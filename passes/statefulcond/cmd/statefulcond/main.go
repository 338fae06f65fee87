// The statefulcond command runs the statefulcond pass on its own.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/loopvet/loopvet/passes/statefulcond"
)

func main() { singlechecker.Main(statefulcond.Analyzer) }
