package plugin

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"

	"github.com/loopvet/loopvet"
	"github.com/loopvet/loopvet/internal/report"
)

// settings mirror the flags of the command.
type settings struct {
	Level     *string  `json:"level"`
	Repair    bool     `json:"repair"`
	Generated bool     `json:"generated"`
	Enable    []string `json:"enable"`  // if not empty, only these run; each is PASS or PASS/RULE
	Disable   []string `json:"disable"` // wins over Enable
}

func decode(raw any) (settings, error) {
	s, err := register.DecodeSettings[settings](raw)
	if err != nil {
		return s, fmt.Errorf("%w; the settings are level (bugs, tidy or strict), "+
			"repair and generated (true or false), and enable and disable (lists of PASS or PASS/RULE)", err)
	}
	known := names()
	for _, given := range slices.Concat(s.Enable, s.Disable) {
		if !slices.Contains(known, given) {
			return s, fmt.Errorf("no pass or rule is called %q: want one of %s", given, strings.Join(known, ", "))
		}
	}
	return s, nil
}

// names returns every PASS and PASS/RULE.
func names() []string {
	var all []string
	for _, a := range loopvet.Analyzers() {
		all = append(all, a.Name)
	}
	for _, r := range report.Rules() {
		all = append(all, r.Pass+"/"+r.Name)
	}
	slices.Sort(all)
	return all
}

// apply sets the passes' flags, and returns the passes that have a rule to run.
func (s settings) apply() ([]*analysis.Analyzer, error) {
	var off []string
	busy := map[string]bool{}
	for _, r := range report.Rules() {
		if (len(s.Enable) == 0 || covers(s.Enable, r)) && !covers(s.Disable, r) {
			busy[r.Pass] = true
		} else {
			off = append(off, r.Pass+"/"+r.Name)
		}
	}
	if len(busy) == 0 && len(off) > 0 {
		return nil, errors.New("every rule is switched off")
	}
	level := report.Tidy.String()
	if s.Level != nil {
		level = *s.Level
	}
	var flags flag.FlagSet
	report.Flags(&flags)
	passes := slices.DeleteFunc(loopvet.Analyzers(), func(a *analysis.Analyzer) bool { return !busy[a.Name] })
	report.Together(passes)
	return passes, errors.Join(
		flags.Set("level", level),
		flags.Set("repair", strconv.FormatBool(s.Repair)),
		flags.Set("generated", strconv.FormatBool(s.Generated)),
		flags.Set("disable", strings.Join(off, ",")),
	)
}

func covers(list []string, r report.RuleInfo) bool {
	return slices.Contains(list, r.Pass) || slices.Contains(list, r.Pass+"/"+r.Name)
}
