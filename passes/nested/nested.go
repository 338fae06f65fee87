package nested

import (
	_ "embed"

	"github.com/loopvet/loopvet/internal/report"
)

//go:embed doc.go
var doc string

// Analyzer is the nested pass.
var Analyzer = report.NewPass("nested", doc, ruleThin, ruleOverrun)
