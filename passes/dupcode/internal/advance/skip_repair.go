package advance

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/match"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// repair moves the advance from the end of the body to the post statement, so that a continue runs it too.
// Iterations that reached the end of the body run the same statements in the same order.
func (h hang) repair(c *report.Context) *edit.Change {
	l := h.Syntax
	if jump, ok := h.at.(*ast.BranchStmt); !ok || !slices.Contains(l.Continues, jump) || l.Post != nil {
		return nil
	}
	last := l.Body.List[len(l.Body.List)-1]
	if !isPost(last) {
		return nil
	}
	fix := c.File.Change("Advance in the post statement")
	fix.Rely(l.Stmt)
	if !stepsAlways(c, l, last) {
		fix.Refuse(last.Pos(), "for the skipped item, this may not advance or may panic")
	}
	for _, p := range h.Iterations().Of(flow.Repeat) {
		ends := p.Any(h.Head(), func(s *flow.Step) bool { return s.Node != nil && s.Node.Stmt == last })
		switch stuck := isStuck(h.Loop, p); {
		case ends && stuck:
			fix.Refuse(last.Pos(), "the last statement does not always advance")
		case !ends && !stuck:
			fix.Refuse(p.Prev.At().Pos(), "another path goes on without the last statement, and may mean to")
		case ends:
			h.checkAlone(fix, p, last)
		default:
			h.checkNoRetry(fix, p)
		}
	}
	if !h.Iterations().Complete() {
		fix.Refuse(l.Stmt.Pos(), "the loop has too many paths")
	}
	for _, ref := range c.Vars.In(last) {
		if loop.Holds(l.Body, ref.Var.Obj.Pos()) {
			fix.Refuse(ref.Node.Pos(), "the advance needs %s, which the body declares", ref.Var.Name())
		}
		if loop.Holds(l.Stmt, ref.Var.Obj.Pos()) && ref.Var.Shared() {
			fix.Refuse(ref.Node.Pos(), "a closure or a pointer would see another value of %s", ref.Var.Name())
		}
	}
	if id := c.File.Shadowed(last, l.Body.Lbrace); id != nil {
		fix.Refuse(id.Pos(), "%s means something else in the header", id.Name)
	}
	init, cond := "", edit.Cond{}
	if l.Init != nil {
		init = fix.Header(l.Init)
	}
	if l.Cond != nil {
		cond = fix.Cond(l.Cond)
	}
	fix.Replace(loop.Range{From: l.Stmt.Pos(), To: l.Body.Lbrace}, edit.For(init, cond, fix.Header(last))+" ")
	fix.Remove(last)
	return fix
}

// checkAlone gives the repair up unless last is the whole advance on the path p, and needs nothing that the body prepares.
func (h hang) checkAlone(fix *edit.Change, p *flow.Step, last ast.Stmt) {
	reads := h.Effects.Of(last)
	for s := range p.Back(h.Head()) {
		if s.Node == nil || s.Node.Syntax == nil || s.Node.Stmt == last || s.Kind != flow.Write || s.Maybe {
			continue
		}
		if h.Effects.Of(s.Node.Syntax).Feeds(reads) && !h.path.Any(h.Head(), func(t *flow.Step) bool { return t.Node == s.Node }) {
			fix.Refuse(s.At().Pos(), "the path also skips this, which the advance needs")
		}
	}
}

// checkNoRetry gives the repair up if the stuck path p may change what it has tested, through a call or another name
// for that memory. It would then be a retry, and the repair would make it skip an item.
func (h hang) checkNoRetry(fix *edit.Change, p *flow.Step) {
	for s := range p.Back(h.Head()) {
		if s.Node == nil || s.Node.Kind != loop.Step || !s.MayAct() && (s.Kind != flow.Write || h.Private(s.X)) {
			continue
		}
		effects := h.Effects.Of(s.Node.Syntax)
		until := p
		if _, assigns := s.Node.Syntax.(*ast.AssignStmt); assigns && flow.Contains(s.Node.Syntax, func(*ast.CallExpr) bool { return true }) {
			until = s // the tests that follow are about the answer of this call
		}
		if until.Any(h.Head(), func(t *flow.Step) bool { return t.Kind == flow.Test && effects.Affects(h.Effects.Of(t.Node.Syntax)) }) {
			fix.Refuse(s.At().Pos(), "this may change what the path has tested")
		}
	}
}

// stepsAlways reports whether the advance is one that moves on from any item without a panic: a constant step, a call
// that is known to advance, or a link or a cut of one element where the loop's condition has tested the cursor.
func stepsAlways(c *report.Context, l *loop.Loop, advance ast.Stmt) bool {
	s, assigns := advance.(*ast.AssignStmt)
	if !assigns {
		_, steps := advance.(*ast.IncDecStmt)
		return steps || flow.Calls(c.Info, advance, role.Advances)
	}
	fixed := func(e ast.Expr) bool { return e != nil && c.Info.Types[e].Value != nil }
	if s.Tok != token.ASSIGN {
		return (s.Tok == token.ADD_ASSIGN || s.Tok == token.SUB_ASSIGN) && fixed(s.Rhs[0])
	}
	cursor := effect.Root(s.Lhs[0])
	tested := cursor != nil && c.Vars.Named(cursor) != nil && l.Cond != nil && loop.Mentions(l.Cond, c.Vars.Named(cursor))
	own := func(e ast.Expr) bool { return len(s.Lhs) == 1 && match.Equal(c.Func, e, s.Lhs[0]) }
	switch e := s.Rhs[0].(type) {
	case *ast.BinaryExpr:
		return (e.Op == token.ADD || e.Op == token.SUB) && own(e.X) && fixed(e.Y)
	case *ast.SliceExpr:
		return tested && own(e.X) && e.High == nil && fixed(e.Low) && c.Info.Types[e.Low].Value.String() == "1"
	case *ast.SelectorExpr:
		return tested && own(e.X)
	case *ast.CallExpr:
		link, ok := e.Fun.(*ast.SelectorExpr)
		if ok && own(link.X) {
			return tested && len(e.Args) == 0
		}
		return flow.Calls(c.Info, e, role.Advances)
	}
	return false
}

// isPost reports whether s can be a post statement.
func isPost(s ast.Stmt) bool {
	switch s := s.(type) {
	case *ast.AssignStmt:
		return s.Tok != token.DEFINE
	case *ast.IncDecStmt, *ast.ExprStmt:
		return true
	}
	return false
}
