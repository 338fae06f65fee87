// Package report turns rules into passes. It is the one place that applies
// levels, suppression and limits, and that chooses between overlapping fixes.
package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
)

// A Rule finds one kind of loop.
type Rule struct {
	Name    string
	Level   Level  // the lowest level at which it reports
	Summary string // one line, for help and SARIF
	Check   func(*Context)
}

// A pass is a named group of rules, with its settings.
type pass struct {
	analyzer *analysis.Analyzer
	rules    []Rule
	options
}

// passNames lists all passes, linked into this program or not, in the order in which their fixes win ties.
var passNames = []string{"nested", "dupcode", "statefulcond", "leakyvar"}

// passes holds those that are linked in, in the same order. It does not change after initialisation.
var passes []*pass

// NewPass returns the analyzer that runs the rules. Its help is taken from
// doc, the source of a file whose package comment has the heading "Analyzer NAME".
func NewPass(name, doc string, rules ...Rule) *analysis.Analyzer {
	p := &pass{rules: rules}
	p.analyzer = &analysis.Analyzer{
		Name:     name,
		Doc:      help(name, doc),
		URL:      "https://pkg.go.dev/github.com/loopvet/loopvet/passes/" + name,
		Requires: []*analysis.Analyzer{sharedAnalyzer},
		Run:      p.run,
	}
	p.register(&p.analyzer.Flags)
	passes = append(passes, p)
	slices.SortFunc(passes, func(a, b *pass) int {
		return cmp.Compare(slices.Index(passNames, a.name()), slices.Index(passNames, b.name()))
	})
	return p.analyzer
}

func (p *pass) name() string { return p.analyzer.Name }

// help returns the part of a package comment that follows "# Analyzer NAME" and "NAME: ".
func help(name, source string) string {
	var text strings.Builder
	for line := range strings.Lines(source) {
		if line, ok := strings.CutPrefix(strings.TrimRight(line, "\r\n"), "//"); ok {
			text.WriteString(strings.TrimPrefix(line, " ") + "\n")
		}
	}
	_, section, _ := strings.Cut(text.String(), fmt.Sprintf("# Analyzer %s\n\n%[1]s: ", name))
	return strings.TrimSpace(section)
}

// A RuleInfo describes a rule to a user.
type RuleInfo struct {
	Pass, Name string
	Level      Level
	Summary    string
}

// Rules lists the rules of the passes that are linked in, pass by pass in alphabetical order.
func Rules() []RuleInfo {
	var list []RuleInfo
	for _, p := range passes {
		for _, r := range p.rules {
			list = append(list, RuleInfo{p.name(), r.Name, r.Level, r.Summary})
		}
	}
	slices.SortStableFunc(list, func(a, b RuleInfo) int { return strings.Compare(a.Pass, b.Pass) })
	return list
}

// exists reports whether name is a PASS or a PASS/RULE. The rules of a pass
// that is not linked in are not known, and are taken on trust.
func exists(name string) bool {
	passName, rule, qualified := strings.Cut(name, "/")
	i := slices.IndexFunc(passes, func(p *pass) bool { return p.name() == passName })
	if i < 0 || !qualified {
		return slices.Contains(passNames, passName)
	}
	return slices.ContainsFunc(passes[i].rules, func(r Rule) bool { return r.Name == rule })
}

func (p *pass) run(pass *analysis.Pass) (any, error) {
	for _, d := range pass.ResultOf[sharedAnalyzer].(*shared).diagnostics(pass, p) {
		pass.Report(d)
	}
	return nil, nil
}
