package stale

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
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// declareInside returns the repair that moves the declaration of the place to the start of l's body.
// It needs a variable that only the body mentions, and whose first value can be made again.
func declareInside(c *report.Context, l *flow.Loop, place *flow.Value) *edit.Change {
	v := l.Local(place)
	if v == nil || place.Op != flow.Variable || v.Obj.Kind() != types.LocalVar {
		return nil
	}
	body := l.Syntax.Body
	fix := c.File.Change("Declare " + v.Name() + " inside the loop")
	fix.Rely(l.Syntax.Stmt)
	fix.Move(v)
	i := slices.IndexFunc(l.Syntax.Before, func(s ast.Stmt) bool { return loop.Holds(s, v.Obj.Pos()) })
	if i < 0 || len(c.Names(l.Syntax.Before[i])) != 1 || len(c.Vars.In(l.Syntax.Before[i])) != 1 {
		fix.Refuse(v.Obj.Pos(), "%s has no declaration of its own to move", v.Name())
		return fix
	}
	decl := l.Syntax.Before[i]
	if _, labelled := decl.(*ast.LabeledStmt); labelled {
		fix.Refuse(decl.Pos(), "the declaration of %s has a label", v.Name())
	}
	if !isPlainValue(c, v.Init) {
		fix.Refuse(v.Init.Pos(), "%s may not give the same value each time", edit.Brief(v.Init))
	}
	for _, ref := range v.Refs[1:] {
		if !loop.Holds(body, ref.Node.Pos()) {
			fix.Refuse(ref.Node.Pos(), "%s is also used outside the loop's body", v.Name())
		}
	}
	for _, ref := range v.Refs {
		if ref.Use&local.Address != 0 && !flow.Contains(body, func(call *ast.CallExpr) bool { return buildsText(c, call, ref.Node) }) {
			fix.Refuse(ref.Node.Pos(), "this pointer to %s may outlast the iteration", v.Name())
		}
	}
	if v.Captured {
		fix.Refuse(v.Obj.Pos(), "a closure may share %s between iterations", v.Name())
	}
	if id := c.File.Shadowed(decl, body.Lbrace+1); id != nil {
		fix.Refuse(id.Pos(), "%s means something else in the loop", id.Name)
	}
	if other := c.Info.Scopes[body].Lookup(v.Name()); other != nil {
		fix.Refuse(other.Pos(), "the body declares another %s", v.Name())
	}
	extent := fix.Extent(decl)
	fix.Apply(fix.Prepend(body, fix.Text(extent)+"\n"))
	fix.Remove(extent)
	return fix
}

// isPlainValue reports whether e, which may be nil, is a constant or holds no memory: a literal without elements, or make([]T, 0).
func isPlainValue(c *report.Context, e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.CompositeLit:
		return len(e.Elts) == 0
	case *ast.CallExpr:
		if typeutil.Callee(c.Info, e) == types.Universe.Lookup("make") {
			return len(e.Args) == 2 && types.ExprString(e.Args[1]) == "0"
		}
	}
	return e == nil || c.Info.Types[e].Value != nil || c.Info.Types[e].IsNil()
}

// buildsText reports whether the call only writes to the variable, a builder of the standard library, or takes a string from it.
func buildsText(c *report.Context, call *ast.CallExpr, variable ast.Node) bool {
	fn := typeutil.StaticCallee(c.Info, call)
	name := role.TypeName(c.Info.TypeOf(variable.(ast.Expr)))
	switch {
	case fn == nil || name != "strings.Builder" && name != "bytes.Buffer" || isPostponed(c, call):
		return false
	case fn.Signature().Recv() != nil:
		return effect.Root(call.Fun) == variable && (role.Of(fn).Has(role.Emits) || fn.Name() == "String")
	}
	return role.Of(fn).Has(role.Prints|role.Emits) && effect.Root(call.Args[0]) == variable
}

func isPostponed(c *report.Context, call *ast.CallExpr) bool {
	switch c.Graph().At(call.Pos()).Stmt.(type) {
	case *ast.GoStmt, *ast.DeferStmt:
		return true
	}
	return false
}

// resetForUse returns the repair for a value that is gathered and then used.
//
// It changes a run only where something looks at what an earlier iteration has left. So the reported
// use must be the only one to look: before it, an iteration may only set the variable or add to it.
func resetForUse(c *report.Context, l *flow.Loop, place *flow.Value, use *flow.Step) *edit.Change {
	fix := declareInside(c, l, place)
	if fix == nil {
		return nil
	}
	v, g := l.Local(place), c.Graph()
	points := g.Loop(l.Syntax)
	if first := l.Entry().Load(place); use.Kind != flow.Test && (first == l.Number(-1) || first.Op == flow.Zero && place.IsPointer()) {
		fix.Refuse(use.At().Pos(), "this may not expect an item for which nothing is found")
	}
	if flow.Contains(l.Syntax.Body, func(e *ast.IndexExpr) bool { return c.Vars.Named(e.X) == v }) ||
		flow.Contains(l.Syntax.Body, func(e *ast.SliceExpr) bool { return c.Vars.Named(e.X) == v }) {
		fix.Refuse(use.At().Pos(), "the loop may not expect an item for which %s stays empty", v.Name())
	}
	within := func(n *loop.Node, _ int) bool { return n != points.Advance && n != points.After }
	beforeUse := func(n *loop.Node, edge int) bool { return n != use.Node && within(n, edge) }
	for n := range loop.Reach(points.Body, beforeUse) {
		switch {
		case n == use.Node || !loop.Mentions(n.Syntax, v):
		case !gathers(c, n.Syntax, v):
			fix.Refuse(n.Syntax.Pos(), "this may want all that %s has gathered", v.Name())
		case slices.Contains(slices.Collect(loop.Reach(n, beforeUse)), points.Advance):
			fix.Refuse(use.At().Pos(), "not every iteration comes here, so %s may be meant to last", v.Name())
		}
	}
	for n := range loop.Reach(use.Node, within) {
		if slices.ContainsFunc(mentionsAt(n, v), func(ref local.Ref) bool { return ref.Changes() && (n != use.Node || ref.Use&local.Address == 0) }) {
			fix.Refuse(n.Syntax.Pos(), "this may set %s for the next iteration", v.Name())
		}
		if n != use.Node && len(mentionsAt(n, v)) > 0 && !decides(use.Node, n, within) {
			fix.Refuse(n.Syntax.Pos(), "this may want all that %s has gathered", v.Name())
		}
	}
	if parks(c, l.Syntax, use.Node.Syntax) {
		fix.Refuse(use.At().Pos(), "this keeps %s for other uses, which may want all that it has gathered", v.Name())
	}
	return fix
}

// decides reports whether test is the whole condition of an if statement, and only one of its outcomes leads to n.
func decides(test, n *loop.Node, within func(*loop.Node, int) bool) bool {
	s, ok := test.Stmt.(*ast.IfStmt)
	avoids := func(next *loop.Node) bool { return !slices.Contains(slices.Collect(loop.Reach(next, within)), n) }
	return ok && test.Syntax == ast.Unparen(s.Cond) && slices.ContainsFunc(test.Succs, avoids)
}

// parks reports whether n assigns a variable of l's body, and so only passes a value on to later code.
func parks(c *report.Context, l *loop.Loop, n ast.Node) bool {
	return slices.ContainsFunc(c.Vars.In(n), func(ref local.Ref) bool {
		return ref.Use&local.Write != 0 && loop.Holds(l.Body, ref.Var.Obj.Pos()) && !flow.IsError(ref.Var.Obj.Type())
	})
}

func mentionsAt(n *loop.Node, v *local.Var) []local.Ref {
	if n.Syntax == nil {
		return nil
	}
	return v.In(n.Syntax)
}

// gathers reports whether the statement sets v or adds to it, and does nothing else that depends on what v held.
func gathers(c *report.Context, s ast.Node, v *local.Var) bool {
	refs := v.In(s)
	switch s := s.(type) {
	case *ast.IncDecStmt:
		return c.Vars.Named(s.X) == v
	case *ast.ExprStmt:
		call, ok := s.X.(*ast.CallExpr)
		return ok && len(refs) == 1 && buildsText(c, call, refs[0].Node)
	case *ast.AssignStmt:
		if !slices.ContainsFunc(refs, func(ref local.Ref) bool { return ref.Use != local.Write }) {
			return true
		}
		if len(s.Lhs) != 1 || c.Vars.Named(s.Lhs[0]) != v {
			return false
		}
		return len(refs) == 1 && s.Tok == token.ADD_ASSIGN || len(refs) == 2 && extends(c, s.Rhs[0], v)
	}
	return false
}

// extends reports whether e is append(v, …), v + x, or v || x where it makes no difference whether x is evaluated.
func extends(c *report.Context, e ast.Expr, v *local.Var) bool {
	switch e := e.(type) {
	case *ast.CallExpr:
		return typeutil.Callee(c.Info, e) == types.Universe.Lookup("append") && c.Vars.Named(e.Args[0]) == v
	case *ast.BinaryExpr:
		return c.Vars.Named(e.X) == v && (e.Op == token.ADD || e.Op == token.LOR && c.Effects.Of(e.Y).Harmless())
	}
	return false
}
