package leakyvar

// A loop that has only one way to end leaves its condition false.
//
//	for more { more = users() }
//	for more { more = groups() } // never runs
//
// The second loop may also be the first one, in the next round of a loop around it.

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/loopvet/loopvet/internal/cursor"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/local"
	"github.com/loopvet/loopvet/internal/loop"
	"github.com/loopvet/loopvet/internal/report"
)

// farOut stands for any excess beyond the first.
const farOut = 1 << 40

// A spentLoop is one that has ended, with the variable that made it.
type spentLoop struct {
	algebra
	loop *loop.Loop
	end  ending
	v    *local.Var
}

// spentConditions returns the loops that cannot start because l has ended.
func spentConditions(c *report.Context, l *loop.Loop) (found []leftover) {
	if countsItself(c.Func, l) || len(l.Breaks) > 1 || l.Outer == nil && l == c.Loops[len(c.Loops)-1] {
		return nil
	}
	s := spentBy(algebra{c.Func}, l)
	if s == nil {
		return nil
	}
	for _, next := range c.Loops {
		switch {
		case !loop.Mentions(next.Cond, s.v):
		case next == l && s.neverRestarts():
			found = append(found, s.finding(c, l, "this loop's first run, so it does nothing in later rounds of the loop around it"))
		case next.Stmt.Pos() > l.Stmt.End() && s.prevents(next):
			found = append(found, s.finding(c, next, fmt.Sprintf("the loop on line %d, so this loop never runs", c.Line(l.Stmt))))
		}
	}
	return found
}

// spentBy returns l's ending if that is the only way to get past it, and is about one variable that l changes.
func spentBy(a algebra, l *loop.Loop) *spentLoop {
	ends := a.endings(l)
	if len(ends) != 1 || l.Range != nil || len(loop.Split(l.Cond, token.LAND))+len(l.Breaks) != 1 {
		return nil
	}
	end := ends[0]
	if len(end.test.Succs[end.edge].Preds) != 1 || !a.Effects.Of(end.cond()).Pure() {
		return nil
	}
	vars := slices.DeleteFunc(assignedFromOutside(a.Func, l), func(v *local.Var) bool { return v.Addressed || !loop.Mentions(end.cond(), v) })
	if len(vars) != 1 {
		return nil
	}
	return &spentLoop{a, l, end, vars[0]}
}

// barred reports whether next's first test fails after the ending, however far it was overshot.
func (s *spentLoop) barred(next *loop.Loop) bool {
	g := s.Graph()
	fails := func(n *loop.Node, edge int) bool {
		if n.Kind != loop.Test {
			return false
		}
		near, ok := s.decide(n.Syntax.(ast.Expr), s.end.excess, 0)
		far, _ := s.decide(n.Syntax.(ast.Expr), s.end.excess, farOut)
		return ok && (near == far || s.end.exact) && near != (edge == 0)
	}
	p := g.Loop(next)
	for n := range loop.Reach(p.Head, func(n *loop.Node, edge int) bool { return n != p.Done && !fails(n, edge) }) {
		if n == p.Body {
			return false
		}
	}
	return true
}

// renews reports whether n may change what the ending has tested.
func (s *spentLoop) renews(n *loop.Node) bool {
	if n.Syntax == nil {
		return false
	}
	tested := s.Effects.Of(s.end.cond())
	return s.Effects.Of(n.Syntax).Affects(tested) ||
		slices.ContainsFunc(s.Vars.In(s.end.cond()), func(ref local.Ref) bool { return loop.Changes(n.Syntax, ref.Var) })
}

// prevents reports whether every path to next comes from the ending, with nothing renewed on the way.
func (s *spentLoop) prevents(next *loop.Loop) bool {
	if !s.barred(next) {
		return false
	}
	g := s.Graph()
	head := g.Loop(next).Head
	seen := map[*loop.Node]bool{head: true, s.end.test: true}
	work := slices.DeleteFunc(slices.Clone(head.Preds), func(n *loop.Node) bool { return !isEntry(g, next, n) })
	for ; len(work) > 0; work = work[1:] {
		n := work[0]
		if seen[n] {
			continue
		}
		if seen[n] = true; n == g.Entry || s.renews(n) {
			return false
		}
		work = append(work, n.Preds...)
	}
	return true
}

// isEntry reports whether n, which leads to l's head, does so from before the loop.
func isEntry(g *loop.Graph, l *loop.Loop, n *loop.Node) bool {
	return n.Kind == loop.Join && n != g.Loop(l).Advance
}

// neverRestarts reports whether the loop around comes back to this one, and never renews what it tests.
func (s *spentLoop) neverRestarts() bool {
	g, outer := s.Graph(), s.loop.Outer
	if outer == nil || loop.Holds(outer.Stmt, s.v.Obj.Pos()) || !s.barred(s.loop) || loop.Changes(s.loop.Init, s.v) {
		return false
	}
	if loop.Mentions(outer.Cond, s.v) || !nextRound(s.Func, outer, g.Loop(s.loop).After) {
		return false
	}
	return !slices.ContainsFunc(nodesOf(s.Func, outer, outer.Stmt), func(n *loop.Node) bool { return !cursor.Inside(s.Func, s.loop, n) && s.renews(n) })
}

func (s *spentLoop) finding(c *report.Context, at *loop.Loop, consequence string) leftover {
	return leftover{v: s.v, Finding: report.Finding{
		Loop:    at,
		Message: fmt.Sprintf("%s still has the value that ended %s; start it afresh", s.v.Name(), consequence),
		Related: []analysis.RelatedInformation{report.See(s.end.cond(), "this has ended the earlier run")},
		Fix:     s.repair(c, at),
	}}
}

func (s *spentLoop) repair(c *report.Context, at *loop.Loop) *edit.Change {
	start := s.loop
	if at == s.loop {
		start = at.Outer
	}
	value, ok := firstValue(c.Func, start, s.v)
	if init, isAssign := s.loop.Init.(*ast.AssignStmt); isAssign && len(init.Lhs) == 1 && init.Tok == token.ASSIGN && c.Vars.Named(init.Lhs[0]) == s.v {
		value, ok = init.Rhs[0], true
	}
	if !ok || value != nil && !repeatable(c.Func, value) {
		fix := c.File.Change("")
		fix.Refuse(s.v.Obj.Pos(), "it is not clear what %s should start from", s.v.Name())
		return fix
	}
	if at == s.loop && at.Before != nil && stmtIn(start.Body, at.Stmt) == at.Whole() {
		return startAfresh(c, start, at.Whole(), s.v, value)
	}
	return resetBefore(c, at.Whole(), s.v, value)
}

// repeatable reports whether computing e again has no effect, and uses no variable that has been assigned since its declaration.
func repeatable(fn *loop.Func, e ast.Expr) bool {
	return fn.Effects.Of(e).Pure() && !slices.ContainsFunc(fn.Vars.In(e), func(ref local.Ref) bool { return !ref.Var.Stable() })
}
