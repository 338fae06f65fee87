// Package shadow finds a := in a loop that hides the variable which later code reads.
package shadow

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// Rule is leakyvar/shadow. It asks: is a variable read after the loop that
// still has its first value, on a path where the loop put a value into another of the same name?
//
//	var err error
//	for range tries {
//		if err := send(); err == nil {
//			return nil
//		}
//	}
//	return err
var Rule = report.Rule{Name: "shadow", Level: report.Bugs, Check: check}

func check(c *report.Context) {
	reported := map[*local.Var]bool{}
	for _, l := range slices.Backward(c.Loops) { // inner loops first
		for _, s := range append(inHeader(c, l), c.Shadowings(l)...) {
			if reported[s.Outer] || s.Outer.Addressed || !c.Owns(s.Outer) || assignedByClosure(c, s.Outer) {
				continue
			}
			if read := nextRead(c, l, s.Outer); read != nil {
				h := hiding{Loop: c.Flow(l), Shadowing: s, read: read}
				if lost := h.lost(); lost != nil {
					reported[s.Outer] = true
					c.Report(h.finding(lost))
					continue
				}
			}
			reported[s.Outer] = checkDeadStore(c, l, s)
		}
	}
}

// inHeader returns the variables of l's header that hide one of the same type. They have no Stmt.
func inHeader(c *report.Context, l *loop.Loop) (list []loop.Shadowing) {
	for _, ref := range c.Vars.In(l.Header()) {
		if inner := ref.Var; ref.Use&local.Declare != 0 && inner.Obj.Parent() == c.Info.Scopes[l.Stmt] {
			outer := c.Vars.Var(c.File.Lookup(inner.Name(), l.Stmt.Pos()))
			if outer != nil && types.Identical(outer.Obj.Type(), inner.Obj.Type()) && !loop.Mentions(l.Header(), outer) {
				list = append(list, loop.Shadowing{Inner: inner, Outer: outer})
			}
		}
	}
	return list
}

func assignedByClosure(c *report.Context, v *local.Var) bool {
	return v.Captured && flow.Contains(c.Body, func(lit *ast.FuncLit) bool { return loop.Changes(lit, v) })
}

// nextRead returns the first code after the loop that reads v. It returns nil
// if some path assigns v first: the value that it has now is then only a default.
func nextRead(c *report.Context, l *loop.Loop, v *local.Var) (read ast.Node) {
	mentions := func(n *loop.Node) bool { return n.Syntax != nil && loop.Mentions(n.Syntax, v) }
	for n := range loop.Reach(c.Graph().Loop(l).After, func(n *loop.Node, _ int) bool { return !mentions(n) }) {
		switch {
		case !mentions(n) || n.Syntax.Pos() < l.Stmt.End():
		case loop.Changes(n.Syntax, v):
			return nil
		case read == nil:
			read = n.Syntax
		}
	}
	return read
}

// A hiding is a declaration in the loop that hides a variable, with the code after the loop that reads that variable.
type hiding struct {
	*flow.Loop
	loop.Shadowing
	read ast.Node
}

// lost returns an iteration that puts a value into the inner variable which was meant for the outer one, or nil.
func (h hiding) lost() *flow.Step {
	outer := h.Variable(h.Outer.Obj)
	isError := flow.IsError(h.Outer.Obj.Type())
	first := h.Entry().Load(outer)
	if !h.isBlank(first) || !isError && h.standsForZero() {
		return nil
	}
	if h.Stmt == nil {
		return h.searched()
	}
	for _, p := range h.Iterations() {
		set := h.lastSet(p)
		switch {
		case set == nil || !p.Ends() || p.Returned() != nil || p.Load(outer) != h.Head().Load(outer):
		case loop.Changes(h.Syntax.Stmt, h.Outer) && (p.Kind != flow.Leave || !isError):
			// The loop knows both variables, and sets the outer one where it means to.
		case isError && p.Kind != flow.Leave && h.Syntax.Range != nil && !h.counts() && h.hasOtherUse() && !h.failsOver():
			// The outer error serves other code, and the loop passes over items that fail.
		case isError && p.IsSet(set.Y) && h.expectsFailure(p, set.Y):
			return p
		case !isError && p.Kind != flow.Leave && (h.hasOtherUse() || !h.isReturned() && !h.isTested()):
			// Another branch sets the outer variable, or the read may want no more than a zero value.
		case !isError && !p.IsZero(set.Y) && !h.returnsInner():
			return p
		}
	}
	return nil
}

// lastSet returns the last write of the iteration p to the inner variable, or nil.
func (h hiding) lastSet(p *flow.Step) *flow.Step {
	inner := h.Variable(h.Inner.Obj)
	return p.Last(h.Head(), func(w *flow.Step) bool { return w.Kind == flow.Write && w.X == inner })
}

// searched returns an iteration that ends the loop at some position of the header's variable, or nil.
func (h hiding) searched() *flow.Step {
	first := h.Entry().Load(h.Variable(h.Inner.Obj))
	if h.returnsInner() || first.IsError() && first.Source().Roles.Has(role.Advances|role.Fills) {
		return nil // the failed read is the end of the input
	}
	for _, p := range h.Iterations().Of(flow.Leave) {
		exit := h.Exit(p)
		runsOut := h.Syntax.Range != nil && exit != nil && exit.Node.Stmt == h.Syntax.Stmt
		if p.Returned() == nil && !runsOut && !slices.ContainsFunc(h.Outer.From(h.Syntax.Stmt.End()), local.Ref.Changes) {
			return p
		}
	}
	return nil
}

// standsForZero reports whether the outer variable is a named result that is returned only under some condition, as in
// "if at < 0 { return v, false }".
func (h hiding) standsForZero() bool {
	return h.Outer.Obj.Kind() == types.ResultVar && h.isReturned() && h.Site(h.read.(ast.Stmt)).Parent != h.Body
}

// isBlank reports whether v, the outer variable's value before the loop, stands for "nothing yet".
func (h hiding) isBlank(v *flow.Value) bool {
	if flow.IsError(h.Outer.Obj.Type()) {
		return h.Entry().IsZero(v)
	}
	return v.IsZero() || v == h.Number(-1) || v.IsConstant() && typeset.All(h.Outer.Obj.Type(), types.IsBoolean)
}

// hasOtherUse reports whether the outer variable would be needed even if the loop had nothing to put into it.
func (h hiding) hasOtherUse() bool {
	if ret, ok := h.read.(*ast.ReturnStmt); ok && len(ret.Results) == 0 {
		return true
	}
	return !h.Entry().Load(h.Variable(h.Outer.Obj)).IsConstant() || slices.ContainsFunc(h.Outer.Refs[1:], local.Ref.Changes)
}

// isReturned reports whether the read returns the outer variable as it is.
func (h hiding) isReturned() bool {
	ret, ok := h.read.(*ast.ReturnStmt)
	return ok && slices.ContainsFunc(ret.Results, func(e ast.Expr) bool { return h.Vars.Named(e) == h.Outer })
}

// isTested reports whether the read is a condition.
func (h hiding) isTested() bool { return h.Graph().At(h.read.Pos()).Kind == loop.Test }

// failsOver reports whether the loop returns at its first success, and only the error could tell the caller that there was none.
func (h hiding) failsOver() bool {
	return h.isReturned() && h.Type.Results.NumFields() == 1 && h.successes().All(func(p *flow.Step) bool { return p.Returned() != nil })
}

// counts reports whether the loop ranges over a number, as of attempts.
func (h hiding) counts() bool { return typeset.All(h.Info.TypeOf(h.Syntax.Range.X), types.IsInteger) }

// returnsInner reports whether the loop returns the inner variable. The outer one is then the answer for when it does not.
func (h hiding) returnsInner() bool {
	return flow.Contains(h.Syntax.Body, func(s *ast.ReturnStmt) bool { return loop.Mentions(s, h.Inner) })
}

// expectsFailure reports whether the code after the loop is there for the error: the loop is left with it,
// or is a retry. A loop that logs each failure and goes on may end in "return err" for no reason.
func (h hiding) expectsFailure(failed *flow.Step, err *flow.Value) bool {
	tested := h.isTested()
	switch {
	case !tested && h.tolerates():
		return false
	case failed.Kind != flow.Leave:
		return (tested || h.retries()) && h.givesUp()
	case !tested && err.Source().Roles.Has(role.Advances|role.Fills) && !h.expectsEnd():
		return false // the failed read is the end of the input, which the caller need not hear of
	}
	return failed.Prev.Kind == flow.Jump && h.Exit(failed) != nil && h.leavesForError(failed)
}

// givesUp reports whether the loop can come to the code after it without a success.
func (h hiding) givesUp() bool {
	return !h.Iterations().Complete() || slices.ContainsFunc(h.Iterations().Of(flow.Leave), func(p *flow.Step) bool {
		set := h.lastSet(p)
		return p.Returned() == nil && (set == nil || !p.IsZero(set.Y))
	})
}

// tolerates reports whether a failure can leave the loop by the same jump as a success. The loop has then dealt with the error.
func (h hiding) tolerates() bool {
	return slices.ContainsFunc(h.Iterations().Of(flow.Leave), func(failed *flow.Step) bool {
		set := h.lastSet(failed)
		return set != nil && failed.Prev.Kind == flow.Jump && failed.IsSet(set.Y) &&
			slices.ContainsFunc(h.successes(), func(p *flow.Step) bool { return p.Prev.Node == failed.Prev.Node })
	})
}

// expectsEnd reports whether the loop tells an expected end, such as io.EOF, from other errors.
func (h hiding) expectsEnd() bool {
	return !h.Iterations().All(h.leavesForError)
}

// leavesForError reports whether the path has found the error not to be nil, and has not recognised it as an expected end such as io.EOF.
func (h hiding) leavesForError(p *flow.Step) bool {
	return !p.Any(h.Head(), func(s *flow.Step) bool {
		err, with := s.Compared()
		return err != nil && with.Sentinel() != "" && s.X.Op == flow.Equal
	})
}

// retries reports whether the loop is left on success.
func (h hiding) retries() bool { return len(h.successes()) > 0 }

// successes returns the iterations that leave the loop with no error in the inner variable.
func (h hiding) successes() flow.Paths {
	return h.Iterations().Of(flow.Leave).Where(func(p *flow.Step) bool {
		set := h.lastSet(p)
		return set != nil && !p.Fails() && p.IsZero(set.Y)
	})
}

func (h hiding) finding(lost *flow.Step) report.Finding {
	name, at := h.Outer.Name(), h.Inner.Refs[0].Node
	return report.Finding{
		Level: report.BugIf(!h.mayBeDropped(lost)), Loop: h.Syntax, At: at,
		Message: fmt.Sprintf("this declares a new %s, so the one that is read after the loop never gets its value; assign with =", name),
		Related: report.Path{}.At(at, "the value goes into a new %s", name).Branches(h.Head(), lost).
			At(h.read, "the outer %s still has its first value", name),
	}
}

// mayBeDropped reports whether the loop may mean to end quietly at an error. The outer one then belongs to
// an earlier call, and either the loop has logged its own, or a bare return hands the outer one on only because it is a result.
func (h hiding) mayBeDropped(lost *flow.Step) bool {
	ret, returns := h.read.(*ast.ReturnStmt)
	if !returns || lost.Kind != flow.Leave || !flow.IsError(h.Outer.Obj.Type()) {
		return false
	}
	set := h.lastSet(lost)
	logged := set != nil && lost.Any(set, func(s *flow.Step) bool { return s.Roles.Has(role.Logs) && s.Uses(set.Y) })
	return (len(ret.Results) == 0 || logged) && slices.ContainsFunc(h.Outer.Between(h.Body.Pos(), h.Syntax.Stmt.Pos()), local.Ref.Changes)
}
