package bound

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// evaluateOnce returns the repair that draws the bound in the init statement. That is where it
// was first drawn, so it needs the test to be the whole condition.
func (b limit) evaluateOnce(c *report.Context) *edit.Change {
	l := b.Syntax
	test, isTest := l.Cond.(*ast.BinaryExpr)
	init, declares := l.Init.(*ast.AssignStmt)
	if !isTest || b.guard.At() != test {
		return nil
	}
	if !declares || init.Tok != token.DEFINE || len(init.Lhs) != 1 {
		return nil
	}
	counter, bound := c.Vars.Named(init.Lhs[0]), test.Y
	if counter == nil {
		return nil
	}
	if c.Vars.Named(test.Y) == counter {
		bound = test.X
	} else if c.Vars.Named(test.X) != counter {
		return nil
	}
	fix := c.File.Change("Evaluate " + edit.Brief(bound) + " once")
	fix.Rely(l.Stmt)
	if loop.Mentions(bound, counter) {
		fix.Refuse(bound.Pos(), "the bound uses %s", counter.Name())
	}
	if c.Info.Types[init.Rhs[0]].Value == nil && !c.Effects.Of(init.Rhs[0]).Commutes(c.Effects.Of(bound)) {
		fix.Refuse(init.Pos(), "the start and the bound could be evaluated in either order")
	}
	b.checkOperands(fix, bound)
	t := counter.Obj.Type()
	if test.Op == token.NEQ || test.Op == token.EQL || !isWide(t) && (test.Op != token.LSS || !isIncrement(l.Post)) {
		fix.Refuse(test.Pos(), "%s may never pass a single draw", counter.Name())
	}
	if bound == test.Y && test.Op == token.LSS && b.countsFromZero(c, counter) && edit.Infers(c.Info, bound, t) {
		key := counter.Name() + " := "
		if !loop.Mentions(l.Body, counter) {
			key = ""
		}
		fix.Move(counter)
		fix.Drop(init.Rhs[0])
		fix.Replace(l.Header(), "for "+key+"range "+fix.Header(bound))
		return fix
	}
	name := fix.Fresh(l.Stmt, "n", "limit")
	fix.Insert(init.Lhs[0].End(), ", "+name)
	fix.Insert(init.End(), ", "+fix.Value(bound, t, init.Pos()))
	fix.Replace(bound, name)
	return fix
}

// countsFromZero reports whether a range over an integer would give the counter the same values.
func (b limit) countsFromZero(c *report.Context, counter *local.Var) bool {
	post, ok := b.Syntax.Post.(*ast.IncDecStmt)
	if !ok || post.Tok != token.INC || c.Vars.Named(post.X) != counter || !c.File.AtLeast("go1.22") {
		return false
	}
	return isZero(c.Info, counter.Init) && !loop.Changes(b.Syntax.Body, counter) && !counter.Shared()
}

// checkOperands gives the repair up if the loop changes what the draw is made from.
func (b limit) checkOperands(fix *edit.Change, bound ast.Expr) {
	rest := b.Effects.Of(b.Syntax.Body, b.Syntax.Post)
	flow.Contains(bound, func(e ast.Expr) bool {
		if operand := b.Effects.Of(e); isMeasured(b.Info.TypeOf(e)) && operand.Pure() && rest.Feeds(operand) {
			fix.Refuse(e.Pos(), "the loop changes %s", edit.Brief(e))
		}
		return false
	})
}

// isMeasured reports whether a t is a number or a slice. The source of the draws, which the loop may well advance, is neither.
func isMeasured(t types.Type) bool { return typeset.All(t, types.IsNumeric) || isSlice(t) }

// isWide reports whether a counter of type t is far from wrapping around.
func isWide(t types.Type) bool {
	basic, ok := typeset.Core(t).(*types.Basic)
	return ok && (basic.Kind() == types.Int || basic.Kind() == types.Int64 || basic.Kind() == types.Float64)
}

func isIncrement(s ast.Stmt) bool {
	step, ok := s.(*ast.IncDecStmt)
	return ok && step.Tok == token.INC
}
