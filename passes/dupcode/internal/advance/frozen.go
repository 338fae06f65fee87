package advance

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// frozenCondition finds a condition that no iteration changes, whatever else they do,
// although it tests a variable that is meant to move:
//
//	for tries := 0; tries < 3; {
//		time.Sleep(pause)
//	}
func frozenCondition(c *report.Context, l *loop.Loop) []hang {
	if l.Cond == nil {
		return nil
	}
	tested := c.Effects.Of(l.Cond)
	if !tested.Pure() || c.Effects.Of(l.Body).Feeds(tested) || l.Post != nil && c.Effects.Of(l.Post).Feeds(tested) {
		return nil
	}
	f := c.Flow(l)
	repeats := f.Iterations().Of(flow.Repeat)
	hides := func(s loop.Shadowing) bool { return hidesCursor(f, s) }
	if len(repeats) == 0 || !countsFromStart(f) && !slices.ContainsFunc(c.Shadowings(l), hides) {
		return nil
	}
	return []hang{{Loop: f, path: repeats[0], always: true, reads: []ast.Node{l.Cond}}}
}

// countsFromStart reports whether the condition compares a counter that is still 0 or 1 with a bound that stays as it is.
func countsFromStart(l *flow.Loop) bool {
	test, ok := l.Syntax.Cond.(*ast.BinaryExpr)
	if !ok || test.Op == token.EQL || test.Op == token.NEQ || l.Head().Eval(test).Has(l.Carried) {
		return false
	}
	return slices.ContainsFunc([]ast.Expr{test.X, test.Y}, func(e ast.Expr) bool { return isFirstPosition(l, e) })
}

// isFirstPosition reports whether e is a variable of the function that holds 0, 1 or "" in every iteration.
func isFirstPosition(l *flow.Loop, e ast.Expr) bool {
	v := l.StaysAt(e)
	return v != nil && typeset.All(l.Info.TypeOf(e), types.IsInteger|types.IsString) && (v.IsZero() || v == l.Number(1))
}

// hidesCursor reports whether the := hides a variable of the condition, and no exit tests the new one in its stead.
func hidesCursor(l *flow.Loop, s loop.Shadowing) bool {
	if !loop.Mentions(l.Syntax.Cond, s.Outer) || s.Outer.Shared() || !l.Iterations().Complete() {
		return false
	}
	return !slices.ContainsFunc(l.Iterations().Of(flow.Leave), func(p *flow.Step) bool {
		exit := l.Exit(p)
		return exit == nil || loop.Mentions(exit.At(), s.Inner) || exit.Node.Stmt != l.Syntax.Stmt && !p.Fails()
	})
}
