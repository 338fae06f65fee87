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

// copyFirst returns the repair that gives the escaping closure a copy of the variable, or nil.
//
// Nothing writes the copy, so it differs from the variable only once that is written. After the
// statement, the only write to the variable must therefore be the reported one.
func (e escape) copyFirst(place *flow.Value, overwrite *flow.Step) *edit.Change {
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
			if ref.Changes() {
				fix.Refuse(pos, "this would change the copy, and not %s", v.Name())
			}
		case ref.Use&local.Address != 0, !e.ownMention(pos):
			fix.Refuse(pos, "this would go on sharing %s", v.Name())
		}
	}
	if other := e.otherWrite(v, s, overwrite.Node); other != nil {
		fix.Refuse(other.Pos(), "the copy and %s may be meant to agree here", v.Name())
	}
	for _, w := range c.Effects.Of(e.Syntax.Body).Writes {
		if w.Var == v.Obj && w.Path != "" && (!w.Direct() || w.How&effect.Steps != 0) {
			fix.Refuse(e.Syntax.Body.Pos(), "the loop also keeps a part of %s up to date, which a copy would share or miss", v.Name())
		}
	}
	if holdsElements(v.Obj.Type()) || holdsElements(overwrite.Y.Type) {
		fix.Refuse(overwrite.At().Pos(), "a copy would still share the elements of %s", v.Name())
	}
	if e.leadsToShared(overwrite.Y) {
		fix.Refuse(overwrite.At().Pos(), "a copy of %s may still point to what all iterations share", v.Name())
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

// otherWrite returns code other than the overwrite that may change v after s, or nil.
func (e escape) otherWrite(v *local.Var, s ast.Stmt, overwrite *loop.Node) ast.Node {
	declares := func(n *loop.Node) bool { return n.Syntax != nil && loop.Holds(n.Syntax, v.Obj.Pos()) }
	for n := range loop.Reach(e.Graph().Before(s), func(n *loop.Node, _ int) bool { return !declares(n) }) {
		isOverwrite := n == overwrite || n.Stmt == overwrite.Stmt && overwrite.Kind == loop.Next
		if !isOverwrite && !declares(n) && loop.Changes(n.Syntax, v) {
			return n.Syntax
		}
	}
	return nil
}

// holdsElements reports whether a t is or may hold a slice or a map, which the loop may fill again.
func holdsElements(t types.Type) bool {
	switch t := typeset.Core(t).(type) {
	case *types.Slice, *types.Map:
		return true
	case *types.Interface:
		return t.Empty()
	case *types.Array:
		return holdsElements(t.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(field *types.Var) bool { return holdsElements(field.Type()) })
	}
	return false
}

// leadsToShared reports whether v holds a pointer from before the iteration, or comes from a call that may return such a one.
func (e escape) leadsToShared(v *flow.Value) bool {
	if call := v.Source(); call.Op == flow.Result {
		return slices.ContainsFunc(call.Args, func(arg *flow.Value) bool {
			return arg.Type != nil && v.Type != nil && !flow.Flat(arg.Type) && types.Identical(arg.Type, v.Type) && e.isFixed(arg)
		})
	}
	return slices.ContainsFunc(slices.Collect(v.Held()), func(held *flow.Value) bool { return held.Op == flow.Address && e.isFixed(held) })
}

// ownMention reports whether pos lies in the function's own code, and not in a function literal.
func (e escape) ownMention(pos token.Pos) bool {
	return !flow.Contains(e.Body, func(lit *ast.FuncLit) bool { return loop.Holds(lit, pos) })
}
