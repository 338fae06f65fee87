// The nested command runs the nested pass on its own.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/loopvet/loopvet/passes/nested"
)

func main() { singlechecker.Main(nested.Analyzer) }
