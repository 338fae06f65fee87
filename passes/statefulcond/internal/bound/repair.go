package bound

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// evaluateOnce returns the repair that works the bound out in the init statement. That is where it
// was first worked out, so it needs the test to be the whole condition.
func (b limit) evaluateOnce(c *report.Context, redrawn bool) *edit.Change {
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
	if redrawn {
		b.checkOperands(fix, bound)
	} else {
		if refs := counter.In(l.Body); len(refs) > 0 {
			fix.Refuse(refs[0].Node.Pos(), "%s would get larger than this may allow for", counter.Name())
		}
		b.checkOneEach(fix)
		b.checkUndisturbed(fix, bound)
	}
	t := counter.Obj.Type()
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
	for _, ref := range b.Vars.In(bound) {
		if loop.Changes(b.Syntax.Body, ref.Var) && !ref.Var.Addressed {
			fix.Refuse(ref.Node.Pos(), "the body changes %s", ref.Var.Name())
		}
	}
}

// checkOneEach gives the repair up unless each iteration moves the bound by exactly one, so that its first
// value is the right count, and the iterations that the repair adds cannot fail for want of an element.
func (b limit) checkOneEach(fix *edit.Change) {
	for _, p := range b.Iterations().Of(flow.Repeat) {
		w := b.takes(p)
		again := p.Any(b.Head(), func(s *flow.Step) bool { return s != w && s.Kind == flow.Write && s.X == w.X })
		if n, ok := b.Stride(p, b.bound); !ok || n != 1 || b.stride != 1 || again {
			fix.Refuse(w.At().Pos(), "an iteration may not take exactly one element")
			return
		}
	}
	for size, times := range b.bound.Terms() {
		if times < 0 && b.Counter(size) != nil {
			b.checkLast(fix, size)
		}
	}
}

// checkUndisturbed gives the repair up if evaluating the bound has effects, or an unseen call in the body may move it.
func (b limit) checkUndisturbed(fix *edit.Change, bound ast.Expr) {
	effects := b.Effects.Of(bound)
	if !effects.Pure() {
		fix.Refuse(bound.Pos(), "%s may have effects, which would happen less often", edit.Brief(bound))
	}
	for s := range b.Iterations().Of(flow.Repeat).Steps(b.guard) {
		if s.Node != nil && s.Node.Syntax != nil && flow.Inward(b.Func.Func, s.Node.Syntax).Has(effect.Opaque) && !effects.Private() {
			fix.Refuse(s.Node.Syntax.Pos(), "this call may also change %s", edit.Brief(bound))
		}
	}
}

// checkLast gives the repair up unless the loop stops at the last element or before, and copes with that one.
func (b limit) checkLast(fix *edit.Change, size *flow.Value) {
	spare := b.Next(b.Entry(), b.Plus(b.guard.X.Difference(), size))
	if spare == nil || b.guard.X.Op != flow.AtMost || !b.Entry().Positive(spare) {
		fix.Refuse(b.guard.At().Pos(), "the loop would take more elements than there are")
	}
	last := b.Head().Assuming(b.Equal(size, b.Number(1)), nil)
	isContainer := func(v *flow.Value) bool { return v == b.Counter(size) }
	computes := func(v *flow.Value) bool { // total / len(queue)
		return v.Has(func(part *flow.Value) bool { return part.Op == flow.Apply && part.DependsOn(size) && part.Involves(isContainer) })
	}
	for s := range b.Again(last).Steps(last) {
		looks := s.Kind == flow.Call && s.X != nil && !s.Roles.Has(role.Logs) && s.X.Involves(isContainer)
		if looks || slices.ContainsFunc(s.Operands(), computes) || slices.ContainsFunc(s.Excesses(), s.Positive) {
			fix.Refuse(s.At().Pos(), "this may fail at the last element")
		}
	}
}
