package leakyvar

import (
	_ "embed"

	"github.com/loopvet/loopvet/internal/report"
)

//go:embed doc.go
var doc string

// Analyzer is the leakyvar pass.
var Analyzer = report.NewPass("leakyvar", doc, ruleScope, ruleSetup, ruleEscape, ruleExhausted, ruleStale, ruleCaptured)
