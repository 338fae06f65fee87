package endless

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// countIn returns the side of the test that may be a count which stays 0, and the limit above it that it is held against; or nil.
func countIn(c *report.Context, l *loop.Loop, test *ast.BinaryExpr) (count, limit ast.Expr) {
	if test.Op.Precedence() != token.LSS.Precedence() {
		return nil, nil
	}
	for _, sides := range [][2]ast.Expr{{test.X, test.Y}, {test.Y, test.X}} {
		if !flow.MayStayZero(c.Func, l, sides[0]) {
			continue
		}
		if fixed := c.Info.Types[sides[1]].Value; fixed == nil || constant.Sign(fixed) > 0 {
			return sides[0], sides[1]
		}
	}
	return nil, nil
}

func testsUnchanged(c *report.Context, l *loop.Loop) bool {
	return flow.Contains(l.Stmt, func(test *ast.BinaryExpr) bool {
		count, _ := countIn(c, l, test)
		return count != nil
	})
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
			if !isTest || guard.Via != nil {
				continue
			}
			count, limit := countIn(c, l.Syntax, test)
			if count == nil || l.StaysAt(count) != l.Number(0) || !staysBelow(l, guard, guard.Eval(limit)) {
				continue
			}
			moves := func(other *flow.Step) bool { return !l.Invariant(p, other.X, nil) }
			if test == l.Syntax.Cond || !slices.ContainsFunc(l.Guards(p), moves) {
				continue // the whole condition stands still, which dupcode/skip reports
			}
			name := edit.Brief(count)
			return report.Finding{
				Level: report.Bugs, At: test,
				Message: fmt.Sprintf("nothing raises %s, so this limit never ends the loop; count the iterations", name),
				Related: report.Path{}.At(count, "%s is 0", name).Test(guard).At(l.Syntax.Header(), "the next iteration finds %s at 0 again", name),
			}, true
		}
	}
	return f, false
}

// staysBelow reports whether the guard lets the loop go on because 0 has not reached a limit, which stays as it is.
func staysBelow(l *flow.Loop, guard *flow.Step, limit *flow.Value) bool {
	if l.Moves(limit) || limit.Has((*flow.Value).Varies) || limit.IsZero() {
		return false
	}
	zero := l.Number(0)
	return slices.Contains([]*flow.Value{l.Less(zero, limit), l.Not(l.Less(limit, zero)), l.Not(l.Equal(zero, limit))}, guard.X)
}
