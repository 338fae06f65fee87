package statefulcond

import (
	_ "embed"

	"github.com/loopvet/loopvet/internal/report"
)

//go:embed doc.go
var doc string

// Analyzer is the statefulcond pass.
var Analyzer = report.NewPass("statefulcond", doc, ruleHidden, ruleOrder, ruleBound)
