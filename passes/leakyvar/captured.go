package leakyvar

// The rule finds one variable that many iterations fill in turn, while
// something that outlasts an iteration still refers to it.
//
//	var n *node
//	for _, n = range all {               for _, n := range all {
//		wg.Go(func() { visit(n) })   =>  	wg.Go(func() { visit(n) })
//	}                                    }
//
// A variable that the closure itself assigns, or that builds on its earlier
// values, is shared on purpose. So is one whose goroutine is waited for before
// the next assignment. Before Go 1.22 a variable of the header is such a variable too.

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/loopvet/loopvet/internal/cursor"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/effect"
	"github.com/loopvet/loopvet/internal/local"
	"github.com/loopvet/loopvet/internal/loop"
	"github.com/loopvet/loopvet/internal/report"
	"github.com/loopvet/loopvet/internal/typeset"
)

var ruleCaptured = report.Rule{
	Name:    "captured",
	Level:   report.Bugs,
	Summary: "a goroutine, defer, closure or pointer keeps a variable that the next iteration overwrites",
	Check:   checkCaptured,
}

// A handle is an expression through which a variable can be read later.
type handle struct {
	expr ast.Expr // a function literal, an address, a slice of an array, a method value, or a pointer made before the loop
	ref  local.Ref
}

// A capture is a handle that outlasts an iteration of the loop.
type capture struct {
	*report.Context
	handle
	effect.Keep
	loop *loop.Loop
	node *loop.Node // where it is kept
}

func checkCaptured(c *report.Context) {
	reported := map[*local.Var]loop.Range{}
	for _, l := range slices.Backward(c.Loops) { // the innermost loop is blamed
		if !slices.ContainsFunc(c.Vars.In(l.Stmt), func(ref local.Ref) bool { return sharedByRounds(c, l, ref.Var) }) {
			continue
		}
		for _, k := range capturesIn(c, l) {
			v := k.ref.Var
			if loop.Holds(reported[v], k.ref.Node.Pos()) {
				continue
			}
			if write := k.overwrite(); write != nil {
				reported[v] = loop.Range{From: l.Stmt.Pos(), To: l.Stmt.End()}
				k.report(write)
			}
		}
	}
}

// sharedByRounds reports whether all iterations of l have one v, which l may change and something else can reach.
func sharedByRounds(c *report.Context, l *loop.Loop, v *local.Var) bool {
	if pos := v.Obj.Pos(); pos > l.Body.Pos() || pos > l.Stmt.Pos() && c.File.AtLeast("go1.22") {
		return false
	}
	return (v.Captured || v.Addressed) && loop.Changes(l.Stmt, v) || allocatedOnce(c.Func, v)
}

// allocatedOnce reports whether v is a pointer, slice or map that leads to one new value for all its life.
func allocatedOnce(fn *loop.Func, v *local.Var) bool {
	if !v.Stable() {
		return false
	}
	switch value := ast.Unparen(v.Init).(type) {
	case *ast.UnaryExpr:
		_, literal := value.X.(*ast.CompositeLit)
		return literal
	case *ast.CompositeLit, *ast.CallExpr:
		switch typeset.Core(v.Obj.Type()).(type) {
		case *types.Pointer, *types.Slice, *types.Map:
			call, _ := value.(*ast.CallExpr)
			return call == nil || cursor.Builtin(fn.Info, call, "new") != nil || cursor.Builtin(fn.Info, call, "make") != nil
		}
	}
	return false
}

// capturesIn follows handles through the variables of l's body to where they are kept.
func capturesIn(c *report.Context, l *loop.Loop) (found []*capture) {
	held := map[*local.Var][]handle{}
	for _, n := range nodesOf(c.Func, l, l.Body) {
		for _, keep := range c.Effects.Keeps(n.Syntax) {
			if keep.Way == effect.Decoded {
				continue
			}
			handles := held[c.Vars.Named(keep.Value)]
			if keep.Part = keep.Part || handles != nil; handles == nil {
				handles = handlesOf(c, l, keep)
			}
			if holder := rootVar(c.Func, keep.Into); holder != nil && loop.Holds(l.Body, holder.Obj.Pos()) {
				held[holder] = joinHandles(held[holder], handles)
				continue
			}
			for _, h := range handles {
				found = append(found, &capture{c, h, keep, l, n})
			}
		}
	}
	return found
}

func joinHandles(old, more []handle) []handle {
	for _, h := range more {
		if !slices.Contains(old, h) {
			old = append(old, h)
		}
	}
	return old
}

// handlesOf returns the handles that a kept value is, on variables that the iterations of l share.
func handlesOf(c *report.Context, l *loop.Loop, keep effect.Keep) (handles []handle) {
	e := keep.Value
	if v := c.Vars.Named(e); v != nil && v.Stable() && v.Init != nil && !allocatedOnce(c.Func, v) && keep.Way != effect.Assigned {
		e = ast.Unparen(v.Init) // a closure made before the loop
	}
	_, closure := e.(*ast.FuncLit)
	for _, ref := range c.Vars.In(e) {
		switch v := ref.Var; {
		case !sharedByRounds(c, l, v), slices.ContainsFunc(handles, func(h handle) bool { return h.ref.Var == v }):
		case closure && (!allocatedOnce(c.Func, v) || keep.Way == effect.Started),
			ref.Node == effect.Root(e) && ref.Use&local.Address != 0 && !picksElement(e),
			allocatedOnce(c.Func, v) && isAllOf(e, ref) && (!keep.Part || e != ref.Node) && keep.Way != effect.Assigned:
			handles = append(handles, handle{e, ref})
		}
	}
	return handles
}

// isAllOf reports whether e is the variable that ref mentions, or a slice from its start.
func isAllOf(e ast.Expr, ref local.Ref) bool {
	slice, _ := e.(*ast.SliceExpr)
	return e == ref.Node || slice != nil && slice.X == ref.Node && slice.Low == nil
}

// picksElement reports whether e is a part of an array that may be another in each iteration.
func picksElement(e ast.Expr) bool {
	return cursor.Any(e, func(e ast.Expr) bool {
		_, index := e.(*ast.IndexExpr)
		slice, _ := e.(*ast.SliceExpr)
		return index || slice != nil && slice.Low != nil
	})
}

func rootVar(fn *loop.Func, e ast.Expr) *local.Var {
	if id := effect.Root(e); id != nil {
		return fn.Vars.Named(id)
	}
	return nil
}

func (k *capture) closure() *ast.FuncLit {
	lit, _ := k.expr.(*ast.FuncLit)
	return lit
}

func (k *capture) report(write *loop.Node) {
	v := k.ref.Var
	var at ast.Node = k.ref.Node
	if !loop.Holds(k.loop.Body, at.Pos()) {
		at = k.Value
	}
	k.Report(report.Finding{
		Level:   report.Bugs,
		Loop:    k.loop,
		At:      at,
		Message: fmt.Sprintf("all iterations share %s, so %s; give each its own", k.subject(), k.consequence()),
		Related: []analysis.RelatedInformation{
			report.See(write.Syntax, "overwritten here"),
			report.See(v.Refs[0].Node, "declared here"),
		},
		Fix: k.repair(),
	})
}

func (k *capture) subject() string {
	if allocatedOnce(k.Func, k.ref.Var) {
		return "what " + k.ref.Var.Name() + " points to"
	}
	return k.ref.Var.Name()
}

func (k *capture) consequence() string {
	_, method := k.expr.(*ast.SelectorExpr)
	switch {
	case k.Way == effect.Started:
		return "the goroutine races with the next assignment"
	case k.Way == effect.Deferred:
		return "each deferred call sees only the last value"
	case k.Way == effect.Sent:
		return "the receiver may see a later value"
	case k.closure() != nil || method:
		return "the stored function sees only the last value"
	}
	return "the stored pointer leads to the last value"
}

// repair moves the declaration into the loop, or else copies the variable before the handle is made.
func (k *capture) repair() *edit.Change {
	v, l := k.ref.Var, k.loop
	if k.carriesNothing() || allocatedOnce(k.Func, v) {
		if fix := declareInside(k.Context, l, v); fix.Obstacle() == nil || allocatedOnce(k.Func, v) {
			return fix
		}
	}
	fix := k.File.Change("Copy " + v.Name() + " for each iteration")
	if !loop.Holds(l.Body, k.expr.Pos()) {
		fix.Refuse(k.expr.Pos(), "%s is captured before the loop", v.Name())
		return fix
	}
	if holdsLock(v.Obj.Type()) {
		fix.Refuse(v.Obj.Pos(), "%s must not be copied", v.Name())
	}
	s := k.copyPoint()
	rest := loop.Range{From: s.Pos(), To: k.Site(s).Parent.End()}
	for _, ref := range v.In(rest) {
		_, bare := ref.Node.(*ast.ReturnStmt)
		if n := k.Graph().At(ref.Node.Pos()); bare || ref.Use&(local.Write|local.Update) != 0 || n != nil && k.fills(n) {
			fix.Refuse(ref.Node.Pos(), "a copy would hide %s from this statement", v.Name())
		}
	}
	if jump := gotoBetween(k.Func, rest.From-1, rest.To); jump != nil {
		fix.Refuse(jump.Pos(), "a goto would jump over the copy")
	}
	fix.Move(v)
	fix.Rely(s)
	fix.Insert(fix.Extent(s).From, fmt.Sprintf("%s := %[1]s\n", v.Name()))
	return fix
}

// carriesNothing reports whether no iteration needs what the one before has left, other than by way of the header.
func (k *capture) carriesNothing() bool {
	v, l, g := k.ref.Var, k.loop, k.Graph()
	if setByHeader(k.Func, l, v) || !g.Read(v, g.Loop(l).Head) {
		return true
	}
	// Taking the address counts as a read, though a call such as Scan only writes.
	first := pathTo(g.Loop(l).Head, func(n *loop.Node) bool { return nodeDoes(n, v, local.Read) }, isNode(g.Loop(l).After))
	return first != nil && (first == k.node || k.fills(first)) && k.refilled() && !slices.ContainsFunc(nodesOf(k.Func, l, l.Stmt), func(n *loop.Node) bool {
		return k.fills(n) && k.buildsOn(n)
	})
}

// copyPoint returns the statement before which a copy serves this handle and all later ones:
// the outermost around the handle after which the body no longer assigns the variable.
func (k *capture) copyPoint() (best ast.Stmt) {
	v := k.ref.Var
	for s := k.Graph().At(k.expr.Pos()).Stmt; s != k.loop.Body; s = k.Site(s).Parent {
		switch s.(type) {
		case *ast.CaseClause, *ast.CommClause:
			continue
		}
		assigned := slices.ContainsFunc(nodesOf(k.Func, k.loop, loop.Range{From: s.Pos(), To: k.Site(s).Parent.End()}), k.fills)
		if k.Site(s).List != nil && (best == nil || !assigned && loop.Mentions(loop.Range{From: best.End(), To: k.loop.Body.End()}, v)) {
			best = s
		}
	}
	return best
}

// nodesOf returns the nodes of l whose syntax lies in part, in source order.
func nodesOf(fn *loop.Func, l *loop.Loop, part ast.Node) (nodes []*loop.Node) {
	g := fn.Graph()
	for n := range loop.Reach(g.Loop(l).Head, func(n *loop.Node, edge int) bool { return cursor.Inside(fn, l, n.Succs[edge]) }) {
		if n.Syntax != nil && loop.Holds(part, n.Syntax.Pos()) {
			nodes = append(nodes, n)
		}
	}
	slices.SortFunc(nodes, func(a, b *loop.Node) int { return int(a.Syntax.Pos() - b.Syntax.Pos()) })
	return nodes
}
