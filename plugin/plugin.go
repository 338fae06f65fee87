// Package plugin registers loopvet as a module plugin of golangci-lint, under
// the name "loopvet". Import it for its side effect, as .custom-gcl.yml does.
//
// Its settings are level, repair, generated, enable and disable:
//
//	linters:
//	  enable: [loopvet]
//	  settings:
//	    custom:
//	      loopvet:
//	        type: module
//	        settings:
//	          level: strict
//	          disable: [nested/thin]
package plugin

import (
	"slices"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"
)

const name = "loopvet"

func init() { register.Plugin(name, newLinter) }

// A linter is the passes that the settings leave on.
type linter []*analysis.Analyzer

func newLinter(raw any) (register.LinterPlugin, error) {
	s, err := decode(raw)
	if err != nil {
		return nil, err
	}
	passes, err := s.apply()
	if err != nil {
		return nil, err
	}
	return linter(passes), nil
}

// GetLoadMode implements [register.LinterPlugin].
func (linter) GetLoadMode() string { return register.LoadModeTypesInfo }

// BuildAnalyzers implements [register.LinterPlugin]. The passes run as one
// analyzer, because [reserve] must see the fixes of them all.
func (l linter) BuildAnalyzers() ([]*analysis.Analyzer, error) {
	all := &analysis.Analyzer{Name: name, Doc: "check the hygiene of loops", Run: l.run}
	for _, a := range l {
		for _, required := range a.Requires {
			if !slices.Contains(all.Requires, required) {
				all.Requires = append(all.Requires, required)
			}
		}
	}
	return []*analysis.Analyzer{all}, nil
}

func (l linter) run(pass *analysis.Pass) (any, error) {
	var found []analysis.Diagnostic
	inner := *pass
	inner.Report = func(d analysis.Diagnostic) {
		// golangci-lint would count each note as an issue of its own, which --fix leaves behind.
		d.Related = nil
		found = append(found, d)
	}
	for _, a := range l {
		if _, err := a.Run(&inner); err != nil {
			return nil, err
		}
	}
	for _, file := range pass.Files {
		if err := reserve(pass, file, found); err != nil {
			return nil, err
		}
	}
	for _, d := range found {
		pass.Report(d)
	}
	return nil, nil
}
