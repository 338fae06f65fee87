package endless

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/edit"
)

// repair makes the break leave the loop. Only a run that takes the break changes.
func (b clauseBreak) repair() *edit.Change {
	l := b.loop
	fix := b.c.File.Change("Break out of the loop")
	fix.Rely(l.Stmt)
	terminating := l.Cond == nil && l.Range == nil && len(l.Breaks) == 0
	if terminating && l.Outer == nil && b.c.Type.Results.NumFields() > 0 && !b.c.Terminates(l.After) {
		fix.Refuse(l.Body.Rbrace, "the function has nothing to return after the loop")
	}
	if !isLast(b.c, b.choice, l.Body) {
		fix.Refuse(b.choice.End(), "the statements that follow may be needed first")
	}
	g := b.c.Graph()
	after := slices.Collect(loop.Reach(g.Loop(l).After, func(n *loop.Node, _ int) bool { return !b.c.Stops(n) }))
	if slices.Contains(after, g.Loop(l).Head) {
		fix.Refuse(l.Stmt.End(), "the code after the loop may come straight back to it")
	}
	returns := func(n *loop.Node) bool { return len(n.Succs) == 0 && !b.c.Stops(n) }
	if i := slices.IndexFunc(after, b.c.Stops); i >= 0 && !slices.ContainsFunc(after, returns) {
		fix.Refuse(after[i].Syntax.Pos(), "the code after the loop does not expect to run")
	}
	if s := b.otherCause(); s != nil {
		fix.Refuse(s.Pos(), "the break may have several causes, and be right for one of them")
	}
	if l.Label != nil && l.Label.Label.Name == "_" {
		fix.Refuse(l.Label.Pos(), "a break cannot name the loop's blank label")
	}
	var label string
	if l.Label != nil {
		label = l.Label.Label.Name
	} else {
		label = fix.Label(b.c.Func, "loop")
		fix.Insert(l.Stmt.Pos(), label+":\n")
	}
	fix.Insert(b.jump.End(), " "+label)
	return fix
}

// otherCause returns code on the way to the break that is more than one plain test, or nil.
func (b clauseBreak) otherCause() ast.Node {
	for _, jump := range b.loop.Continues {
		if loop.Holds(b.clause, jump.Pos()) && jump.Pos() < b.jump.Pos() {
			return jump // the break gets all that this does not
		}
	}
	own := b.c.Site(b.jump)
	for _, s := range own.List[:own.Index] {
		if b.c.Graph().At(s.Pos()) == nil || b.c.Graph().At(s.Pos()).Syntax != s {
			return s // it is no simple statement, so its branches meet at the break
		}
	}
	for s := ast.Stmt(b.jump); s != b.choice; s = b.c.Site(s).Parent {
		site := b.c.Site(s)
		switch s := s.(type) {
		case *ast.LabeledStmt:
			return s
		case *ast.IfStmt:
			if !loop.Holds(s.Body, b.jump.Pos()) || !b.isPlain(s.Cond) {
				return s
			}
		case *ast.CaseClause:
			entered := site.Index > 0 && flow.Contains(site.List[site.Index-1], func(jump *ast.BranchStmt) bool { return jump.Tok == token.FALLTHROUGH })
			if entered || len(s.List) != 1 || !b.isPlain(s.List[0]) {
				return s
			}
		}
	}
	return nil
}

// isPlain reports whether the condition is one test: a value, a comparison, errors.Is, or the untouched ok of a receive.
func (b clauseBreak) isPlain(cond ast.Expr) bool {
	if !typeset.All(b.c.Info.TypeOf(cond), types.IsBoolean) {
		return true
	}
	switch e := ast.Unparen(cond).(type) {
	case *ast.UnaryExpr:
		return e.Op == token.NOT && b.isPlain(e.X)
	case *ast.BinaryExpr:
		return !typeset.All(b.c.Info.TypeOf(e.X), types.IsBoolean)
	case *ast.CallExpr:
		return role.Of(typeutil.StaticCallee(b.c.Info, e)).Has(role.Matches)
	}
	clause, receives := b.clause.(*ast.CommClause)
	v := b.c.Vars.Named(cond)
	return receives && clause.Comm != nil && v != nil && v.Stable() && loop.Holds(clause.Comm, v.Obj.Pos())
}
