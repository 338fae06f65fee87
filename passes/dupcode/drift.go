// The rule drift finds a priming call and its copy in the loop that no longer agree.
//
//	page := list(query{Under: root + dir})
//	for page.Token != "" {
//		page = list(query{Under: dir, Token: page.Token})
//	}
//
// Two calls are copies if they call one function, the answer of each goes to
// the same place, and that steers the loop. They may differ in the cursor:
// in whatever the loop changes, and in what says where to start. Any other
// difference is reported: another argument, a step or an error check that one
// copy lacks, or a := that shadows the cursor.

package dupcode

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/loopvet/loopvet/internal/cursor"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/effect"
	"github.com/loopvet/loopvet/internal/loop"
	"github.com/loopvet/loopvet/internal/match"
	"github.com/loopvet/loopvet/internal/report"
)

var ruleDrift = report.Rule{
	Name:    "drift",
	Level:   report.Bugs,
	Summary: "the copies before and in the loop nearly match: another argument, a lost step or error check, a shadowed cursor",
	Check:   checkDrift,
}

// longestPrelude bounds the statements before a loop that are searched for a first copy.
const longestPrelude = 24

// A read is a statement that keeps the answer of one call.
type read struct {
	stmt ast.Stmt // the assignment, or the if statement that starts with it
	lhs  []ast.Expr
	call *ast.CallExpr
}

// Twins are a priming read and its copy in the loop.
type twins struct {
	*report.Context
	loop         *loop.Loop
	first, later read
	before       []ast.Stmt   // what runs before the first,
	between      []ast.Stmt   // and from there up to the loop
	answers      []effect.Loc // where the later one's answer goes in the course of a round
	moving       []effect.Loc // what is assigned after the first
}

func checkDrift(c *report.Context) {
	for _, l := range c.Loops {
		for _, s := range shadowings(c, l) {
			s.report()
		}
		for _, t := range twinsOf(c, l) {
			_ = t.checkOperands() || t.checkErrors() || t.checkAfterwards()
		}
	}
}

func twinsOf(c *report.Context, l *loop.Loop) []*twins {
	earlier := prelude(c, l)
	var firsts []int
	for i, s := range slices.Backward(earlier) {
		if _, ok := asRead(c, s); ok {
			firsts = append(firsts, i)
		}
	}
	if firsts == nil {
		return nil
	}
	var all []*twins
	for s := range loop.Stmts(l.Stmt) {
		later, ok := asRead(c, s)
		if test, _ := c.Site(s).Parent.(*ast.IfStmt); !ok || s == l.Init || c.Site(s).Loop != l || test != nil && test.Init == s {
			continue
		}
		for _, i := range firsts {
			if first, _ := asRead(c, earlier[i]); sameCallee(c.Info, first.call, later.call) {
				t := &twins{Context: c, loop: l, first: first, later: later, before: earlier[:i], between: earlier[i+1:]}
				if t.linked() {
					all = append(all, t)
					break
				}
			}
		}
	}
	return all
}

// prelude returns the last statements that run before each run of l, in order.
func prelude(c *report.Context, l *loop.Loop) []ast.Stmt {
	var list []ast.Stmt
	if l.Init != nil {
		list = []ast.Stmt{l.Init}
	}
	for s := l.Whole(); s != nil && c.LoopOf(s) != l.Outer || s != nil && l.Outer == nil; s = c.Site(s).Parent {
		site := c.Site(s)
		if _, clause := s.(*ast.CaseClause); !clause && len(list) < longestPrelude {
			list = slices.Concat(site.List[max(0, site.Index+len(list)-longestPrelude):site.Index], list)
		}
	}
	return list
}

func asRead(c *report.Context, s ast.Stmt) (read, bool) {
	assignment := s
	if test, ok := s.(*ast.IfStmt); ok {
		assignment = test.Init
	}
	a, ok := match.AsAssignment(assignment)
	if !ok || len(a.Rhs) != 1 {
		return read{}, false
	}
	call := cursor.AsCall(c.Info, a.Rhs[0])
	return read{s, a.Lhs, call}, call != nil
}

func sameCallee(info *types.Info, a, b *ast.CallExpr) bool {
	callee := typeutil.Callee(info, a)
	return callee != nil && callee == typeutil.Callee(info, b)
}

// linked reports whether both answers go to one place, and the later one steers the loop.
func (t *twins) linked() bool {
	round := []ast.Stmt{t.loop.Body}
	if t.loop.Post != nil {
		round = append(round, t.loop.Post)
	}
	t.answers = t.flow(t.later, round)
	primed := t.flow(t.first, t.between)
	if !slices.ContainsFunc(t.answers, func(l effect.Loc) bool { return slices.ContainsFunc(primed, l.Related) }) {
		return false
	}
	for s := range loop.Stmts(slices.Concat(t.between, []ast.Stmt{t.first.stmt, t.loop.Stmt})...) {
		for _, e := range targets(s) {
			t.moving = append(t.moving, t.Effects.Place(e))
		}
	}
	return slices.ContainsFunc(cursor.Guards(t.Func, t.loop), func(g cursor.Guard) bool {
		return t.uses(g.Cond, t.answers) || g.Exit == nil && slices.ContainsFunc(t.later.lhs, func(e ast.Expr) bool {
			return t.uses(g.Cond, []effect.Loc{t.Effects.Place(e)})
		})
	})
}

// targets returns the operands that s itself assigns to.
func targets(s ast.Stmt) []ast.Expr {
	switch s := s.(type) {
	case *ast.AssignStmt:
		return s.Lhs
	case *ast.IncDecStmt:
		return []ast.Expr{s.X}
	case *ast.RangeStmt:
		return slices.DeleteFunc([]ast.Expr{s.Key, s.Value}, func(e ast.Expr) bool { return e == nil })
	}
	a, _ := match.AsAssignment(s)
	return a.Lhs
}

// flow returns the places that the answer of r, other than an error, comes to in the statements.
func (t *twins) flow(r read, list []ast.Stmt) []effect.Loc {
	var places []effect.Loc
	add := func(lhs []ast.Expr) {
		for _, e := range lhs {
			if l := t.Effects.Place(e); l.Rooted() && !cursor.IsError(t.Info, e) && !slices.ContainsFunc(places, l.Same) {
				places = append(places, l)
			}
		}
	}
	add(r.lhs)
	for range 2 { // the second time for what the next round does with it
		for s := range loop.Stmts(list...) {
			if assign, ok := s.(*ast.AssignStmt); ok && slices.ContainsFunc(assign.Rhs, func(e ast.Expr) bool {
				return cursor.Builtin(t.Info, e, "append") == nil && t.uses(e, places)
			}) {
				add(assign.Lhs)
			}
		}
	}
	return places
}

// uses reports whether n names one of the places, a part of one, or something that holds one.
func (t *twins) uses(n ast.Node, places []effect.Loc) bool {
	found := false
	ast.Inspect(n, func(n ast.Node) bool {
		switch e := n.(type) {
		case *ast.SelectorExpr:
			if sel := t.Info.Selections[e]; sel != nil && sel.Kind() != types.FieldVal || !isChain(e) {
				return !found
			}
		case *ast.Ident:
		default:
			return !found
		}
		found = found || slices.ContainsFunc(places, t.Effects.Place(n.(ast.Expr)).Related)
		return false
	})
	return found
}

// isChain reports whether e is a name, or names joined by dots.
func isChain(e ast.Expr) bool {
	if sel, ok := e.(*ast.SelectorExpr); ok {
		return isChain(sel.X)
	}
	_, ok := e.(*ast.Ident)
	return ok
}

// isRetry reports whether the loop goes on because the call has failed. Trying something else is then the point.
func (t *twins) isRetry() bool {
	return slices.ContainsFunc(cursor.Guards(t.Func, t.loop), func(g cursor.Guard) bool {
		cond, positive := cursor.Bare(g.Cond)
		test, ok := cond.(*ast.BinaryExpr)
		if !ok {
			return g.Exit == nil && cursor.Any(cond, func(e ast.Expr) bool { return cursor.IsError(t.Info, e) }) && positive
		}
		return cursor.IsError(t.Info, test.X) && t.Info.Types[test.Y].IsNil() && test.Op == token.NEQ == (positive == g.Value)
	})
}

func (t *twins) report(at, other ast.Node, fix *edit.Change, message string) bool {
	t.Report(report.Finding{
		Level: report.Bugs, Loop: t.loop, At: at, Fix: fix, Message: message,
		Related: []analysis.RelatedInformation{report.See(other, "the other copy")},
	})
	return true
}

// hasWord reports whether name, split where its case changes and at anything but a letter, holds one of the lower-case words.
func hasWord(name string, words ...string) bool {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return slices.ContainsFunc(strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) }), func(word string) bool {
		return slices.Contains(words, word)
	})
}

// saysWhereToStart reports whether a parameter, field or option of this name is
// another way to give the position, so that only the first call needs it.
func saysWhereToStart(name string) bool {
	return hasWord(name, "start", "starting", "begin", "first", "initial", "init", "reset", "restart", "resume", "continue", "continuation",
		"after", "from", "since", "offset", "skip", "seek", "pos", "position", "marker", "cursor", "next", "prev", "last", "more")
}
