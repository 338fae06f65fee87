package report

import (
	"fmt"
	"go/ast"
	"go/token"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/edit"
)

// A Finding is what a rule has to say about a loop.
type Finding struct {
	// Level is the lowest level that shows it. A tidy finding whose fix was given up counts as strict.
	Level   Level
	Loop    *loop.Loop // the loop that it is about, where a user would put a suppression
	At      ast.Node   // what to underline; if nil, the loop's header
	Message string     // lower case; says what is wrong and what to do

	// Related points to other code. For a bug rule it is the path to the failure, in order.
	Related []analysis.RelatedInformation

	// Fix may be nil. From a bug rule, at any level, it is a repair, and is offered only on request.
	Fix *edit.Change
}

// See returns a pointer to another piece of code.
func See(n ast.Node, format string, args ...any) analysis.RelatedInformation {
	return analysis.RelatedInformation{Pos: n.Pos(), End: n.End(), Message: fmt.Sprintf(format, args...)}
}

// A Context is one rule's view of one function.
type Context struct {
	*loop.Func
	File *edit.File

	fset    *token.FileSet
	pass    *pass
	rule    *Rule
	results *[]*result

	directives directives
	flow       *flow.Func
	asked      question // the last that flow was wanted for
}

// Line returns the line of n, for a message.
func (c *Context) Line(n ast.Node) int { return c.fset.Position(n.Pos()).Line }

// Wants reports whether findings at the level are shown, so that a rule can save itself the work.
func (c *Context) Wants(level Level) bool { return level <= c.pass.level }

// Exposed reports whether the function may meet any input. A test's inputs are fixed, so a panic
// or a hang that depends on them either shows in every run, or never does.
func (c *Context) Exposed() bool {
	return !strings.HasSuffix(c.fset.Position(c.Node.Pos()).Filename, "_test.go")
}

// Suppressed reports whether the user has switched the rule off for l. Report
// sees to that; a rule needs to ask only if one fix edits several loops.
func (c *Context) Suppressed(l *loop.Loop) bool { return c.ignores(l.Stmt) }

func (c *Context) ignores(n ast.Node) bool {
	return n != nil && c.directives.cover(n.Pos(), c.pass.name(), c.rule.Name)
}

// A result is a finding on its way to the driver.
type result struct {
	analysis.Diagnostic
	fn     *loop.Func
	loop   *loop.Loop
	fix    *edit.Change // nil if the diagnostic has none
	level  Level
	repair bool // it comes from a bug rule, so its edit changes behaviour

	pass    *pass
	rule    string // PASS/RULE
	checked bool   // its edit has been through the check
}

// Report hands a finding in.
func (c *Context) Report(f Finding) {
	if !c.Wants(f.shownAt()) || c.Suppressed(f.Loop) || c.ignores(f.At) {
		return
	}
	if f.At == nil {
		f.At = f.Loop.Header()
	}
	r := &result{fn: c.Func, loop: f.Loop, repair: c.rule.Level == Bugs, rule: c.pass.name() + "/" + c.rule.Name, pass: c.pass}
	r.Diagnostic = analysis.Diagnostic{Pos: f.At.Pos(), End: f.At.End(), Category: c.rule.Name, Related: f.Related}
	r.Message = fmt.Sprintf("%s (%s)", f.Message, r.rule)
	if f.Fix != nil && (!r.repair || c.pass.repair) {
		if edits, obstacle := f.Fix.Finish(); obstacle != nil {
			r.withhold(obstacle, c.fset)
		} else {
			r.attach(f.Fix, edits)
		}
	}
	// Finishing the fix may have met a directive that it cannot keep.
	if r.level = f.shownAt(); c.Wants(r.level) {
		*c.results = append(*c.results, r)
	}
}

// shownAt returns the finding's level, which is strict for a tidy one whose fix was refused.
// A fault in the edit changes no level, so that it does not go unseen.
func (f Finding) shownAt() Level {
	if f.Level == Tidy && (f.Fix == nil || f.Fix.Obstacle() != nil && !f.Fix.Obstacle().IsFault()) {
		return Strict
	}
	return f.Level
}

func (r *result) attach(fix *edit.Change, edits []analysis.TextEdit) {
	title := fix.Title
	if r.repair {
		title += " (changes behaviour)"
	}
	r.fix, r.SuggestedFixes = fix, []analysis.SuggestedFix{{Message: title, TextEdits: edits}}
}

// withhold leaves the finding without an edit, and has it say why.
func (r *result) withhold(obstacle *edit.Obstacle, fset *token.FileSet) {
	r.fix, r.SuggestedFixes = nil, nil
	why := "; no fix: " + obstacle.Reason
	if r.repair {
		why = "; no repair: " + obstacle.Reason
	}
	if obstacle.Pos.IsValid() {
		why += fmt.Sprintf(" (line %d)", fset.Position(obstacle.Pos).Line)
		r.Related = append(r.Related, analysis.RelatedInformation{Pos: obstacle.Pos, End: obstacle.Pos, Message: obstacle.Reason})
	}
	suffix := " (" + r.rule + ")"
	r.Message = strings.TrimSuffix(r.Message, suffix) + why + suffix
}
