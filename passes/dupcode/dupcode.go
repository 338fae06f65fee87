package dupcode

import (
	_ "embed"

	"github.com/loopvet/loopvet/internal/report"
)

//go:embed doc.go
var doc string

// Analyzer is the dupcode pass.
var Analyzer = report.NewPass("dupcode", doc, rulePrime, ruleTrailer, ruleDrift, ruleSkip)
