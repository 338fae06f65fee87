package endless

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// unchangedCount returns the variable that e is, if that is declared as 0 outside l and never assigned; or nil.
func unchangedCount(c *report.Context, l *loop.Loop, e ast.Expr) *local.Var {
	v := c.Vars.Named(e)
	if v == nil || !v.Stable() || v.Obj.Kind() != types.LocalVar || !typeset.All(v.Obj.Type(), types.IsInteger) || loop.Holds(l.Body, v.Obj.Pos()) {
		return nil
	}
	if first := c.Info.Types[v.Init].Value; v.Init != nil && (first == nil || constant.Sign(first) != 0) {
		return nil
	}
	return v
}

// countIn returns the unchanged count that the test holds against a limit above it, or nil.
func countIn(c *report.Context, l *loop.Loop, test *ast.BinaryExpr) *local.Var {
	if test.Op.Precedence() != token.LSS.Precedence() {
		return nil
	}
	for _, sides := range [][2]ast.Expr{{test.X, test.Y}, {test.Y, test.X}} {
		limit := c.Info.Types[sides[1]].Value
		if v := unchangedCount(c, l, sides[0]); v != nil && (limit == nil || constant.Sign(limit) > 0) {
			return v
		}
	}
	return nil
}

func testsUnchanged(c *report.Context, l *loop.Loop) bool {
	return !flow.Steady(c.Func, l) && flow.Contains(l.Stmt, func(test *ast.BinaryExpr) bool { return countIn(c, l, test) != nil })
}

// idleLimit finds a limit on a count that nothing raises:
//
//	tries := 0
//	for busy && tries < 10 {
//		busy = send()
//	}
func idleLimit(c *report.Context, l *flow.Loop) (f report.Finding, ok bool) {
	for _, p := range l.Iterations().Of(flow.Repeat) {
		for _, guard := range l.Guards(p) {
			test, isTest := guard.At().(*ast.BinaryExpr)
			if !isTest || guard.Via != nil || countIn(c, l.Syntax, test) == nil || !staysBelow(c, l, guard, test) {
				continue
			}
			if !slices.ContainsFunc(l.Guards(p), func(other *flow.Step) bool { return !l.Invariant(p, other.X, nil) }) {
				continue // the whole loop stands still, which dupcode/skip reports
			}
			count := countIn(c, l.Syntax, test)
			return report.Finding{
				Level: report.Bugs, At: test,
				Message: fmt.Sprintf("nothing raises %s, so this limit never ends the loop; count the iterations", count.Name()),
				Related: report.Path{}.At(count.Refs[0].Node, "%s starts at 0", count.Name()).Test(guard).
					At(l.Syntax.Header(), "the next iteration finds %s at 0 again", count.Name()),
			}, true
		}
	}
	return f, false
}

// staysBelow reports whether the loop goes on while the count is below a limit that stays as it is.
func staysBelow(c *report.Context, l *flow.Loop, guard *flow.Step, test *ast.BinaryExpr) bool {
	limit, op := test.Y, test.Op
	if c.Vars.Named(test.X) != countIn(c, l.Syntax, test) {
		limit, op = test.X, map[token.Token]token.Token{token.LSS: token.GTR, token.GTR: token.LSS, token.LEQ: token.GEQ, token.GEQ: token.LEQ}[op]
	}
	below := op == token.LSS || op == token.LEQ
	above := op == token.GTR || op == token.GEQ || op == token.EQL
	return (guard.Truth && below || !guard.Truth && above) && !l.Moves(guard.Eval(limit)) && !guard.Eval(limit).Has((*flow.Value).Varies)
}
