package gen

import (
	"maps"
	"regexp"
	"slices"
)

// bugShapes has an entry for each rule that offers repairs.
func bugShapes() map[string]func(*builder) string {
	return map[string]func(*builder) string{
		"dupcode/skip":         (*builder).skip,
		"dupcode/drift":        (*builder).drift,
		"nested/overrun":       (*builder).overrun,
		"leakyvar/stale":       (*builder).stale,
		"leakyvar/captured":    (*builder).captured,
		"statefulcond/order":   (*builder).order,
		"statefulcond/bound":   (*builder).redrawnBound,
		"statefulcond/endless": (*builder).idleBreak,
	}
}

// BugRules returns the rules that have a shape with a bug, sorted.
//
// Such a function comes with a twin, which has the same hazards and not the bug.
// The twin calls World.Met where the other goes wrong. After a repair, a run
// must be like the twin's if that made the call, and as it was before if not.
// A twin is written from what the loop is meant to do, where possible in
// another way than the repair.
func BugRules() []string { return slices.Sorted(maps.Keys(bugShapes())) }

// either returns text that differs between a function and its twin.
func either(bug, twin string) string { return "«" + bug + "¦" + twin + "»" }

// onlyTwin returns statements that the function with the bug lacks.
func onlyTwin(stmts ...string) string { return either("", lines(stmts...)) }

var (
	alternatives = regexp.MustCompile(`«([^¦]*)¦([^»]*)»`)
	twinLines    = regexp.MustCompile(`(?m)^«¦[^»]*»\n`)
)

// separate returns the two functions that decl stands for.
func separate(decl string) (bug, twin string) {
	return alternatives.ReplaceAllString(twinLines.ReplaceAllString(decl, ""), "$1"), formatted(alternatives.ReplaceAllString(decl, "$2"))
}
