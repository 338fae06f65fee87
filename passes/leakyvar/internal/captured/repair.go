package captured

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/edit"
)

// copyFirst returns the repair that gives the escaping statement a copy of the variable, or nil.
//
// The copy differs from the variable only once one of them is written. So after the statement, the only
// write to the variable must be the reported one, and no path may make a second copy without it.
// If a pointer is kept, through which the copy could be written, nothing may read the variable either.
func (e escape) copyFirst(place *flow.Value, overwrite *flow.Step, closure bool) *edit.Change {
	c, v := e.c, e.Local(place)
	if v == nil || place.Root().Obj == nil {
		return nil
	}
	s := e.step.Node.Stmt
	for c.Site(s).List == nil {
		s = c.Site(s).Parent
	}
	rest := loop.Span(c.Site(s).List[c.Site(s).Index:]) // the scope of the copy
	fix := c.File.Change("Copy " + v.Name() + " first")
	fix.Rely(e.Syntax.Stmt)
	fix.Move(v)
	if !loop.Holds(e.Syntax.Body, s.Pos()) || !loop.Mentions(s, v) {
		fix.Refuse(s.Pos(), "the reference to %s is made elsewhere", v.Name())
		return fix
	}
	if overwrite.How != 0 {
		fix.Refuse(overwrite.At().Pos(), "this call may leave %s as it is, or keep it", v.Name())
	}
	if loop.Holds(rest, overwrite.At().Pos()) {
		fix.Refuse(overwrite.At().Pos(), "this would change the copy, and not %s", v.Name())
	}
	for _, ref := range v.Refs {
		switch pos := ref.Node.Pos(); {
		case loop.Holds(rest, pos):
			if ref.Use&(local.Write|local.Update) != 0 || ref.Changes() && (closure || !loop.Holds(s, pos)) {
				fix.Refuse(pos, "this would change the copy, and not %s", v.Name())
			}
		case ref.Use&local.Address != 0, !e.ownMention(pos):
			fix.Refuse(pos, "this would go on sharing %s", v.Name())
		}
	}
	fix.Block(e.proveAlone(v, s, rest, overwrite.Node, closure))
	for _, w := range c.Effects.Of(e.Syntax.Body).Writes {
		if w.Var == v.Obj && w.Path != "" && (!w.Direct() || w.How&effect.Steps != 0) {
			fix.Refuse(e.Syntax.Body.Pos(), "the loop also keeps a part of %s up to date, which a copy would share or miss", v.Name())
		}
	}
	if holdsSlice(v.Obj.Type()) {
		fix.Refuse(overwrite.At().Pos(), "a copy would still share the elements of %s", v.Name())
	}
	if !c.Owns(v) || v.Obj.Kind() == types.ResultVar {
		fix.Refuse(v.Obj.Pos(), "%s outlasts the function's body", v.Name())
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

// proveAlone says what could tell a copy of v that is made before s from v itself, in a run without the overwrite; or returns nil.
// A range clause assigns nothing at the end of its input, so a run may pass the overwrite's node all the same.
func (e escape) proveAlone(v *local.Var, s ast.Stmt, scope loop.Range, overwrite *loop.Node, closure bool) *edit.Obstacle {
	start := e.Graph().Before(s)
	reentered := e.Syntax.Outer != nil && !loop.Holds(e.Syntax.Outer.Stmt, v.Obj.Pos())
	declares := func(n *loop.Node) bool { return n.Syntax != nil && loop.Holds(n.Syntax, v.Obj.Pos()) }
	for n := range loop.Reach(start, func(n *loop.Node, _ int) bool { return n != overwrite && !declares(n) }) {
		if n != overwrite && !declares(n) && slices.Contains(n.Succs, start) {
			return edit.Because(s.Pos(), "this can keep one value of %s twice, and may mean to share it", v.Name())
		}
	}
	for n := range loop.Reach(start, func(n *loop.Node, _ int) bool { return !declares(n) }) {
		if !loop.Mentions(n.Syntax, v) || declares(n) || loop.Holds(scope, n.Syntax.Pos()) {
			continue
		}
		isOverwrite := n == overwrite || n.Stmt == overwrite.Stmt && overwrite.Kind == loop.Next
		if !isOverwrite && loop.Changes(n.Syntax, v) {
			return edit.Because(n.Syntax.Pos(), "the copy and %s may be meant to agree here", v.Name())
		}
		reads := slices.ContainsFunc(v.In(n.Syntax), func(ref local.Ref) bool { return ref.Use&local.Read != 0 })
		if reads && !closure && (reentered || !loop.Holds(e.Syntax.Stmt, n.Syntax.Pos()) || e.writesThrough(v)) {
			return edit.Because(n.Syntax.Pos(), "this would miss a write to %s through the pointer", v.Name())
		}
	}
	return nil
}

// writesThrough reports whether the loop may change v other than by its name.
func (e escape) writesThrough(v *local.Var) bool {
	body := e.Effects.Of(e.Syntax.Stmt)
	body.Writes = slices.DeleteFunc(body.Writes, func(w effect.Write) bool { return w.Var == v.Obj && w.Direct() })
	return slices.ContainsFunc(v.Refs[1:], func(ref local.Ref) bool {
		return ref.Use&local.Address == 0 && ref.Use&local.Read != 0 && body.Affects(e.Effects.Of(ref.Node))
	})
}

// holdsSlice reports whether a t is a slice, or a struct with one, whose elements may lie in a buffer that is filled again.
func holdsSlice(t types.Type) bool {
	switch t := typeset.Core(t).(type) {
	case *types.Slice:
		return true
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(field *types.Var) bool { return holdsSlice(field.Type()) })
	}
	return false
}

// ownMention reports whether pos lies in the function's own code, and not in a function literal.
func (e escape) ownMention(pos token.Pos) bool {
	return !flow.Contains(e.Body, func(lit *ast.FuncLit) bool { return loop.Holds(lit, pos) })
}
