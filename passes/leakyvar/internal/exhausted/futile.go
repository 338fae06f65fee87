package exhausted

import (
	"fmt"
	"go/ast"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// mayBeCandidate reports whether an iteration that goes on sets v, and the first test after l may compare it with something.
func mayBeCandidate(c *report.Context, l *loop.Loop, v *local.Var) bool {
	if flow.IsError(v.Obj.Type()) || !usedAfter(c, l, v, isComparison) || !asksFirst(c, l, v) {
		return false
	}
	counts := l.Cond != nil && loop.Mentions(l.Cond, v) && loop.Mentions(l.Post, v)
	return counts || slices.ContainsFunc(c.Flow(l).Repeated().Writes, func(w effect.Write) bool { return w.Var == v.Obj && w.How&effect.Sets != 0 })
}

// asksFirst reports whether the first test or return after l mentions v, or another choice comes before any.
func asksFirst(c *report.Context, l *loop.Loop, v *local.Var) bool {
	straight := func(n *loop.Node, _ int) bool { return len(n.Succs) == 1 }
	for n := range loop.Reach(c.Graph().Loop(l).After, straight) {
		if _, returns := n.Syntax.(*ast.ReturnStmt); returns || n.Kind == loop.Test {
			return loop.Mentions(n.Syntax, v)
		}
		if n.Kind == loop.Join && len(n.Succs) > 1 {
			return true
		}
	}
	return false
}

// futileTest finds a test for a miss that a miss passes too, because the loop leaves its last candidate behind:
//
//	for _, hit = range all {
//		if hit.name == want {
//			break
//		}
//	}
//	if hit != nil {
func futileTest(l *flow.Loop) *report.Finding {
	var hits, misses flow.Paths
	for _, p := range l.Following().Of(flow.Leave) {
		exit := l.Exit(p)
		switch {
		case exit == nil || p.Returned() != nil:
		case exit.ChecksError() && !isSuccess(exit):
		case exit.Node.Stmt == l.Syntax.Stmt:
			misses = append(misses, p)
		default:
			hits = append(hits, p)
		}
	}
	if len(hits) == 0 || len(misses) == 0 {
		return nil
	}
	q := firstQuestion(l, misses[0])
	same := func(p *flow.Step) bool {
		other := firstQuestion(l, p)
		return other != nil && other.BinaryExpr == q.BinaryExpr && other.yes == q.yes && other.no == q.no && futile(l, other, p)
	}
	if q == nil || !misses.All(same) || !hits.All(same) || checkedAgain(l, misses[0], q) {
		return nil
	}
	cond := edit.Brief(q.BinaryExpr)
	return &report.Finding{
		Level: report.Bugs, Loop: l.Syntax, At: q.BinaryExpr,
		Message: fmt.Sprintf("%s cannot tell whether the loop found a match, since a miss leaves the last candidate "+
			"behind; set the result only on a match", cond),
		Related: report.Path{}.At(l.Syntax.Header(), "no candidate matches, and the loop runs out").
			At(q.BinaryExpr, "%s gives the same as for a match", cond),
	}
}

// isSuccess reports whether the test has found an error to be nil.
func isSuccess(test *flow.Step) bool { return test.X.Op == flow.Equal && test.X.Args[1].IsZero() }

// A question is a comparison after the loop, and its answer if the path settles that.
type question struct {
	*ast.BinaryExpr
	yes, no bool
}

// firstQuestion returns the first comparison that is tested or returned after p has left the loop, if nothing is called before it; or nil.
func firstQuestion(l *flow.Loop, p *flow.Step) *question {
	for s := range after(l, p) {
		var exprs []ast.Expr
		switch {
		case s.Kind == flow.Test && s.Via == nil && s.Node.Kind == loop.Test:
			exprs = []ast.Expr{s.Syntax.(ast.Expr)}
		case s.Kind == flow.Return:
			exprs = s.Syntax.(*ast.ReturnStmt).Results
		case s.Kind != flow.Head && s.Kind != flow.Test && !s.Acts():
			continue
		}
		for _, e := range exprs {
			if test, ok := e.(*ast.BinaryExpr); ok && isComparison(e) {
				cond := s.Prev.Eval(test)
				return &question{test, s.Prev.Holds(cond), s.Prev.Holds(l.Not(cond))}
			}
		}
		break
	}
	return nil
}

// futile reports whether the question compares a variable that the loop has set with a value that stands for "none":
// one that it cannot have after any iteration, or the one that it had before the loop.
func futile(l *flow.Loop, q *question, p *flow.Step) bool {
	for _, operands := range [][2]ast.Expr{{q.X, q.Y}, {q.Y, q.X}} {
		place, none := p.Place(operands[0]), p.Eval(operands[1])
		v := p.Load(place)
		if l.Local(place) == nil || v.IsError() || v.IsConstant() || !l.Moves(v) && !isCandidate(l, v) || l.Moves(none) {
			continue
		}
		carried := l.Head().Load(place)
		if !l.Recurrence(carried) {
			continue // it is set only on a match
		}
		if carried.From.How&effect.Sets == 0 && !isNearEnd(l, p, carried, none) {
			continue // n == 0 asks whether a count has moved at all
		}
		if isChosen(l, p, place) {
			continue // the last element that passed a test is the result that was wanted
		}
		if q.yes || q.no || isCandidate(l, v) && none.IsConstant() && none == l.Entry().Load(place) {
			return true
		}
	}
	return false
}

// isNearEnd reports whether a value that the count is compared with is, within one or two, the limit at which the loop runs out.
func isNearEnd(l *flow.Loop, p *flow.Step, count, with *flow.Value) bool {
	return l.Syntax.Cond != nil && p.Any(l.Head(), func(test *flow.Step) bool {
		if test.Kind != flow.Test || test.Node.Stmt != l.Syntax.Stmt || test.X.Op != flow.AtMost || test.X.Args[0].Times(count) != 1 {
			return false
		}
		gap, ok := l.Minus(test.X.Args[0], l.Minus(count, with)).Number()
		return ok && gap >= 0 && gap <= 2 && with != l.Entry().Load(count.Args[0])
	})
}

// isChosen reports whether the place was last set after a test in the loop's body had let its item pass.
func isChosen(l *flow.Loop, p *flow.Step, place *flow.Value) bool {
	set := p.Last(l.Head(), func(w *flow.Step) bool { return w.Kind == flow.Write && w.X == place })
	return set != nil && set.Any(l.Start(set), func(test *flow.Step) bool {
		return test.Kind == flow.Test && test.Node.Stmt != l.Syntax.Stmt && !test.ChecksError() && test.X.Has(func(v *flow.Value) bool { return isCandidate(l, v) })
	})
}

// isCandidate reports whether v is the item that the loop is at, or a part of it.
func isCandidate(l *flow.Loop, v *flow.Value) bool {
	if v.Op == flow.Load || v.Op == flow.Address {
		return v.Args[0].Root().Op == flow.Element
	}
	return l.Syntax.Range != nil && v.Source().Syntax == l.Syntax.Range.X // of a map, a channel or an iterator
}

// checkedAgain reports whether a further test tells a miss from a match, as in hit != nil && hit.name == want.
func checkedAgain(l *flow.Loop, p *flow.Step, q *question) bool {
	for s := range after(l, p) {
		if s.Kind == flow.Test && s.Syntax != q.BinaryExpr && s.Forced {
			return true
		}
	}
	return false
}
