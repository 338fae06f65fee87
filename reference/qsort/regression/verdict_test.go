package regression

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/loopvet/loopvet/reference/qsort/internal/page"
)

// A finding is a diagnostic in the output of loopvet -json.
type finding struct {
	Category, Posn, Message string
	Fixes                   []json.RawMessage `json:"suggested_fixes"`
}

// The page's answer to the paper's question rests on this list, which -update does not touch.
var thinnable = []string{"Prepared", "Relocated", "SentinelNested", "Variation4"}

func TestVerdicts(t *testing.T) {
	var found map[string]map[string][]finding
	if err := json.Unmarshal(newCopy(t).loopvet(t, "-nested", "-level=strict", "-json"), &found); err != nil {
		t.Fatal(err)
	}
	rows := [][]string{{"Scheme", "Verdict", "Obstacle", "At"}}
	for _, s := range checkedIn.schemes(t) {
		f := thinFinding(t, s, found["qsort"]["nested"])
		if got, want := f != nil && len(f.Fixes) > 0, slices.Contains(thinnable, s.name); got != want {
			t.Errorf("%s has a fix: %t, want %t", s.name, got, want)
		}
		rows = append(rows, append([]string{"`" + s.name + "`"}, verdict(t, s, f)...))
	}
	checkPage(t, map[string]string{"verdicts": page.Table("---", rows)})
}

// thinFinding returns the finding in s, or nil. No other rule of the pass may
// report there, since every scheme is correct.
func thinFinding(t *testing.T, s scheme, all []finding) *finding {
	t.Helper()
	in := slices.DeleteFunc(slices.Clone(all), func(f finding) bool {
		place := strings.Split(f.Posn, ":")
		line := number(t, place[1])
		return place[0] != s.file || line < s.first || line > s.last
	})
	if len(in) == 0 {
		return nil
	}
	if len(in) > 1 || in[0].Category != "thin" {
		t.Fatalf("%s: want one finding of nested/thin, got %+v", s.name, in)
	}
	return &in[0]
}

var (
	obstacle   = regexp.MustCompile(`; no fix: (.*) \(line (\d+)\) \(nested/thin\)$`)
	lineNumber = regexp.MustCompile(`line (\d+)`)
)

// verdict returns the cells of a scheme's row. It quotes the lines that a
// message names, since their numbers would mean nothing on the page.
func verdict(t *testing.T, s scheme, f *finding) []string {
	t.Helper()
	switch {
	case f == nil && loops(s) == 1:
		return []string{"one loop already", "", ""}
	case f == nil:
		t.Fatalf("%s has nested loops, and no finding", s.name)
	case len(f.Fixes) > 0:
		return []string{"**thinned**", "", ""}
	}
	parts := obstacle.FindStringSubmatch(f.Message)
	if parts == nil {
		t.Fatalf("%s has neither a fix nor an obstacle: %s", s.name, f.Message)
	}
	quote := func(line string) string {
		return fmt.Sprintf("`%s`", strings.Trim(strings.Split(s.text, "\n")[number(t, line)-s.first], "\t{ "))
	}
	reason := lineNumber.ReplaceAllStringFunc(parts[1], func(m string) string { return quote(strings.TrimPrefix(m, "line ")) })
	return []string{"no fix", reason, quote(parts[2])}
}

func number(t *testing.T, digits string) int {
	t.Helper()
	n, err := strconv.Atoi(digits)
	if err != nil {
		t.Fatal(err)
	}
	return n
}
