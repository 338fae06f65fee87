package captured

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/edit"
)

// copyFirst returns the repair that gives the escaping statement a copy of the variable, or nil.
func (e escape) copyFirst(place *flow.Value, overwrite *flow.Step, closure bool) *edit.Change {
	c, v := e.c, e.Local(place)
	if v == nil || place.Root().Obj == nil {
		return nil
	}
	s := e.step.Node.Stmt
	for c.Site(s).List == nil {
		s = c.Site(s).Parent
	}
	rest := loop.Span(c.Site(s).List[c.Site(s).Index:])
	fix := c.File.Change("Copy " + v.Name() + " first")
	fix.Rely(e.Syntax.Stmt)
	fix.Move(v)
	if !loop.Holds(e.Syntax.Body, s.Pos()) || !loop.Mentions(s, v) {
		fix.Refuse(s.Pos(), "the reference to %s is made elsewhere", v.Name())
		return fix
	}
	if overwrite.How != 0 && !flow.Flat(v.Obj.Type()) {
		fix.Refuse(overwrite.At().Pos(), "a copy would still share what this writes")
	}
	for _, ref := range v.Refs {
		switch pos := ref.Node.Pos(); {
		case loop.Holds(rest, pos):
			if ref.Use&(local.Write|local.Update) != 0 || ref.Changes() && (closure || !loop.Holds(s, pos)) {
				fix.Refuse(pos, "this would change the copy, and not %s", v.Name())
			}
		case pos >= rest.End() && (ref.Changes() || !closure):
			fix.Refuse(pos, "the copy and %s may be meant to agree here", v.Name())
		case ref.Use&local.Address != 0 && (!loop.Holds(overwrite.At(), pos) || !e.isLibraryCall(overwrite)), !e.ownMention(pos):
			fix.Refuse(pos, "this would go on sharing %s", v.Name())
		}
	}
	if !closure {
		if read := e.readAgain(v, s, rest); read != nil {
			fix.Refuse(read.Pos(), "this would miss a write to %s through the pointer", v.Name())
		}
	}
	for _, jump := range e.Syntax.Continues {
		amends := func(ref local.Ref) bool { return ref.Use&local.Update != 0 || ref.Use == local.Read|local.Write }
		if jump.Pos() < s.Pos() && slices.ContainsFunc(v.Between(e.Syntax.Body.Pos(), jump.Pos()), amends) {
			fix.Refuse(jump.Pos(), "this path may mean to amend the %s that was kept", v.Name())
		}
	}
	for outer := e.Syntax.Outer; outer != nil && !loop.Holds(outer.Body, v.Obj.Pos()); outer = outer.Outer {
		if before := v.Between(outer.Stmt.Pos(), e.Syntax.Stmt.Pos()); len(before) > 0 {
			fix.Refuse(before[0].Node.Pos(), "the copy and %s may be meant to agree here", v.Name())
		}
	}
	if !c.Owns(v) || v.Obj.Kind() == types.ResultVar {
		fix.Refuse(v.Obj.Pos(), "%s outlasts the function's body", v.Name())
	}
	if loop.Holds(rest, overwrite.At().Pos()) {
		fix.Refuse(overwrite.At().Pos(), "this would change the copy, and not %s", v.Name())
	}
	for _, w := range c.Effects.Of(e.Syntax.Body).Writes {
		if w.Var == v.Obj && w.Path != "" && (!w.Direct() || w.How&effect.Steps != 0) {
			fix.Refuse(e.Syntax.Body.Pos(), "the loop also keeps a part of %s up to date, which a copy would share or miss", v.Name())
		}
	}
	if typeset.HoldsLock(v.Obj.Type()) {
		fix.Refuse(v.Obj.Pos(), "%s holds a lock", v.Name())
	}
	if jump := c.JumpOver(s); jump != nil {
		fix.Refuse(jump.Pos(), "a goto would jump over the copy")
	}
	if c.File.Scope(s.Pos()-1).Lookup(v.Name()) != nil || c.File.Lookup(v.Name(), s.Pos()) != v.Obj {
		fix.Refuse(s.Pos(), "the block declares another %s", v.Name())
	}
	fix.Insert(fix.Extent(s).From, v.Name()+" := "+v.Name()+"\n")
	return fix
}

// readAgain returns a mention outside the copy's scope that reads the value which v has at s, or nil.
func (e escape) readAgain(v *local.Var, s ast.Stmt, scope loop.Range) *ast.Ident {
	outside := func(n *loop.Node) []local.Ref {
		if n.Syntax == nil || loop.Holds(scope, n.Syntax.Pos()) {
			return nil
		}
		return v.In(n.Syntax)
	}
	keeps := func(n *loop.Node, _ int) bool {
		return !slices.ContainsFunc(outside(n), func(ref local.Ref) bool { return ref.Use&local.Write != 0 })
	}
	for n := range loop.Reach(e.Graph().Before(s), keeps) {
		for _, ref := range outside(n) {
			if id, ok := ref.Node.(*ast.Ident); ok && ref.Use&local.Read != 0 {
				return id
			}
		}
	}
	return nil
}

// isLibraryCall reports whether w is made by a function of another package, such as a decoder, which fills its target and does not keep it.
func (e escape) isLibraryCall(w *flow.Step) bool {
	call, ok := w.At().(*ast.CallExpr)
	if !ok {
		return false
	}
	fn, _ := typeutil.Callee(e.Info, call).(*types.Func)
	return fn != nil && e.Effects.Body(call) == nil
}

// ownMention reports whether pos lies in the function's own code, and not in a function literal.
func (e escape) ownMention(pos token.Pos) bool {
	return !flow.Contains(e.Body, func(lit *ast.FuncLit) bool { return loop.Holds(lit, pos) })
}
