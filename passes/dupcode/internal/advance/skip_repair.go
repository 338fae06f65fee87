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
// Iterations that reached the end of the body run the same statements in the same order, and
// a run that took a continue never ended: see [proveStuck].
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
	fix.Block(proveStuck(c, l))
	for _, p := range h.Iterations().Of(flow.Repeat) {
		switch ends := p.Any(h.Head(), func(s *flow.Step) bool { return s.Node != nil && s.Node.Stmt == last }); {
		case ends && isStuck(h.Loop, p):
			fix.Refuse(last.Pos(), "the last statement does not always advance")
		case ends:
			h.checkAlone(fix, p, last)
		case !h.stepsAlways(c, p, last):
			fix.Refuse(last.Pos(), "for the skipped item, this may not advance or may panic")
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
	advance, tested := h.Effects.Of(last), h.Tested(h.path)
	if !p.Any(h.Head(), func(s *flow.Step) bool { return s.Node != nil && s.Node.Stmt == last && h.isTested(s) }) {
		fix.Refuse(last.Pos(), "the last statement is not the advance")
	}
	for s := range p.Back(h.Head()) {
		taken := h.path.Any(h.Head(), func(t *flow.Step) bool { return t.Node == s.Node })
		if !taken && slices.Contains(h.Guards(p), s) && advance.Feeds(h.Effects.Of(s.Node.Syntax)) {
			fix.Refuse(s.At().Pos(), "the path also skips this test, which the advance needs")
		}
		if s.Node == nil || s.Node.Syntax == nil || s.Node.Stmt == last || s.Kind != flow.Write || s.Maybe {
			continue
		}
		skipped := h.Effects.Of(s.Node.Syntax)
		if (skipped.Feeds(advance) || skipped.Feeds(tested)) && !taken {
			fix.Refuse(s.At().Pos(), "the path also skips this, which the advance needs")
		}
	}
}

// isTested reports whether the step writes something on which a test of the stuck path depends.
func (h hang) isTested(w *flow.Step) bool {
	return h.path.Any(h.Head(), func(test *flow.Step) bool {
		return test.Kind == flow.Test && test.X.Has(func(v *flow.Value) bool { return v.Op == flow.Load && w.Touches(v.Args[0]) })
	})
}

// proveStuck says why an iteration of l that takes a continue might not be repeated for ever, or returns nil.
//
// The code on the way to a continue is of two kinds. Some only computes, from what it reads, the
// way that is taken and the body's own variables. The rest must not affect that code. Where another way
// than the reported one leads to a continue, the rest must panic in the first iteration or never.
func proveStuck(c *report.Context, l *loop.Loop) *edit.Obstacle {
	var deciding, acting []ast.Node
	others := len(l.Continues) > 1
	for _, n := range beforeContinues(c, l) {
		others = others || len(n.Preds) > 1
		_, selects := n.Stmt.(*ast.SelectStmt)
		switch {
		case selects || n.Kind == loop.Next:
			return edit.Because(n.Stmt.Pos(), "this may go another way in the next iteration")
		case n.Syntax == nil:
		case onlyComputes(c, l, n.Syntax):
			deciding = append(deciding, n.Syntax)
		case n.Syntax == n.Stmt && c.Site(n.Stmt).List != nil:
			acting = append(acting, n.Syntax)
		default:
			return edit.Because(n.Syntax.Pos(), "this may go another way in the next iteration")
		}
	}
	decision := c.Effects.Of(deciding...)
	actions := make([]effect.Set, len(acting))
	for i, n := range acting {
		actions[i] = flow.Inward(c.Func, n)
	}
	for i, n := range acting {
		effects := actions[i]
		changes := func(other effect.Set) bool { return other.Feeds(effects) }
		switch {
		case effects.Affects(decision):
			return edit.Because(n.Pos(), "this may change what a path to a continue tests")
		case !others || !effects.Has(effect.Opaque|effect.Loops|effect.Panics):
		case effects.Has(effect.Opaque|effect.Varies|effect.Random) || slices.ContainsFunc(actions, changes):
			return edit.Because(n.Pos(), "this may end the loop in a later iteration")
		}
	}
	return nil
}

// beforeContinues returns the nodes that an iteration of l can run before it takes a continue.
func beforeContinues(c *report.Context, l *loop.Loop) (nodes []*loop.Node) {
	g := c.Graph()
	seen := map[*loop.Node]bool{g.Loop(l).Head: true}
	for _, jump := range l.Continues {
		nodes = append(nodes, g.Before(jump))
	}
	for i := 0; i < len(nodes); i++ {
		for _, n := range nodes[i].Preds {
			if !seen[n] {
				seen[n], nodes = true, append(nodes, n)
			}
		}
	}
	return nodes
}

// onlyComputes reports whether n does the same each time in the same state, and writes only variables of l's body.
func onlyComputes(c *report.Context, l *loop.Loop, n ast.Node) bool {
	effects := c.Effects.Of(n)
	return !effects.Has(effect.Opaque|effect.Varies|effect.Random) && !slices.ContainsFunc(effects.Writes, func(w effect.Write) bool {
		return w.Var == nil || !w.Direct() || !loop.Holds(l.Body, w.Var.Pos())
	})
}

// stepsAlways reports whether the advance moves on without a panic after the path p: a constant step, a
// call that is known to advance, or a link or a cut of one element where p has found that there is one.
func (h hang) stepsAlways(c *report.Context, p *flow.Step, advance ast.Stmt) bool {
	if slices.ContainsFunc(c.Effects.Of(advance).Writes, effect.Write.Content) && !flow.Calls(c.Info, advance, role.Advances) {
		return false // m[k]++, where m may be nil
	}
	s, assigns := advance.(*ast.AssignStmt)
	if !assigns {
		_, steps := advance.(*ast.IncDecStmt)
		return steps || flow.Calls(c.Info, advance, role.Advances)
	}
	fixed := func(e ast.Expr) bool { return e != nil && c.Info.Types[e].Value != nil }
	if s.Tok != token.ASSIGN {
		return (s.Tok == token.ADD_ASSIGN || s.Tok == token.SUB_ASSIGN) && fixed(s.Rhs[0])
	}
	cursor := p.Eval(s.Lhs[0])
	own := func(e ast.Expr) bool { return len(s.Lhs) == 1 && match.Equal(c.Func, e, s.Lhs[0]) }
	switch e := s.Rhs[0].(type) {
	case *ast.BinaryExpr:
		return (e.Op == token.ADD || e.Op == token.SUB) && own(e.X) && fixed(e.Y)
	case *ast.SliceExpr:
		return own(e.X) && p.Positive(h.Len(cursor)) && e.High == nil && fixed(e.Low) && c.Info.Types[e.Low].Value.String() == "1"
	case *ast.SelectorExpr:
		return own(e.X) && len(c.Info.Selections[e].Index()) == 1 && p.IsSet(cursor)
	case *ast.CallExpr:
		link, ok := e.Fun.(*ast.SelectorExpr)
		if ok && own(link.X) {
			return flow.Calls(c.Info, e, role.Advances) && p.IsSet(cursor)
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
