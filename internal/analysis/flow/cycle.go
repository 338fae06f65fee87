package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
)

// anyIteration forgets what earlier iterations of l may have changed. It returns the cause of those changes.
// With apart, the new values depend on nothing, so that they can be told from one another.
func (m *machine) anyIteration(l *loop.Loop, apart bool) *Value {
	set := m.cycleOf(m.fn, l).effects
	cause := m.unknown(nil, l.Stmt)
	if !apart {
		cause = m.outcome(set, l.Stmt, l.Body)
	}
	m.forget(set, loop.Range{From: l.Stmt.Pos(), To: l.Stmt.End()}, l.Body, cause)
	if l.Range != nil {
		operand, position := m.Ranged(l.Range)
		if !apart {
			cause.Args = append(cause.Args, m.load(operand))
		}
		m.change(position, cause, raises, l.Stmt)
		m.know(m.Not(m.Less(m.load(position), m.Number(0))))
	}
	return cause
}

// A cycle is the part of a loop from which the next iteration can be reached.
type cycle struct {
	nodes   map[*loop.Node]bool
	effects effect.Set
	early   *bool // the loop can be left from its body; nil until asked
}

func (f *Func) cycleOf(fn *loop.Func, l *loop.Loop) *cycle {
	if c := f.cycles[l]; c != nil {
		return c
	}
	points := fn.Graph().Loop(l)
	c := &cycle{nodes: map[*loop.Node]bool{points.Head: true, points.Advance: true}}
	var syntax []ast.Node
	var targets []ast.Expr
	for n := range loop.Reach(points.Advance, func(n *loop.Node, _ int) bool { return n != points.Head }) {
		if !c.nodes[n] {
			c.nodes[n], syntax = true, append(syntax, n.Syntax)
		}
	}
	for work := []*loop.Node{points.Advance}; len(work) > 0; work = work[1:] {
		for _, n := range work[0].Preds {
			if c.nodes[n] || !inside(fn, l, n) || fn.Stops(n) {
				continue
			}
			c.nodes[n], work = true, append(work, n)
			if e := assignedBy(n); e != nil {
				targets = append(targets, e)
			} else if n.Syntax != nil {
				syntax = append(syntax, withoutLog(fn.Info, n.Syntax)...)
			}
		}
	}
	c.effects = fn.Effects.Of(syntax...)
	for _, e := range targets {
		c.effects.Writes = append(slices.Clip(c.effects.Writes), effect.Write{Loc: fn.Effects.Place(e), How: effect.Sets})
	}
	f.cycles[l] = c
	return c
}

// withoutLog returns n, or only the arguments if n writes a log. That changes nothing, although it cannot be seen into.
func withoutLog(info *types.Info, n ast.Node) []ast.Node {
	call, _ := logCall(info, n)
	if call == nil {
		return []ast.Node{n}
	}
	args := make([]ast.Node, len(call.Args))
	for i, arg := range call.Args {
		args[i] = arg
	}
	return args
}

// logCall returns the call that the statement n is, and its callee, if that writes a log; or nil.
func logCall(info *types.Info, n ast.Node) (*ast.CallExpr, *types.Func) {
	s, ok := n.(*ast.ExprStmt)
	if !ok {
		return nil, nil
	}
	call, ok := s.X.(*ast.CallExpr)
	if !ok {
		return nil, nil
	}
	fn, _ := typeutil.Callee(info, call).(*types.Func)
	if role.Of(fn)&(role.Logs|role.Prints) != role.Logs {
		return nil, nil
	}
	return call, fn
}

// Inward returns the effects of n on the program's own memory. A print by fmt or log has none
// beyond those of its arguments, unless it can call a method of one, such as String.
func Inward(fn *loop.Func, n ast.Node) effect.Set {
	call, callee := logCall(fn.Info, n)
	if call == nil || callee.Signature().Recv() != nil || callee.Pkg().Path() != "fmt" && callee.Pkg().Path() != "log" {
		return fn.Effects.Of(n)
	}
	if slices.ContainsFunc(call.Args, func(arg ast.Expr) bool { return !typeset.Methodless(fn.Info.TypeOf(arg)) }) {
		return fn.Effects.Of(n)
	}
	return fn.Effects.Of(withoutLog(fn.Info, n)...)
}

// assignedBy returns the expression that n assigns for a range clause or a select clause, or nil.
func assignedBy(n *loop.Node) ast.Expr {
	e, _ := n.Syntax.(ast.Expr)
	switch s := n.Stmt.(type) {
	case *ast.RangeStmt:
		if e != s.X {
			return e
		}
	case *ast.AssignStmt:
		if slices.Contains(s.Lhs, e) {
			return e
		}
	}
	return nil
}

// inside reports whether n belongs to l.
func inside(fn *loop.Func, l *loop.Loop, n *loop.Node) bool {
	if n.Stmt == l.Stmt {
		points := fn.Graph().Loop(l)
		return n != points.Done && n != points.After
	}
	return n.Stmt != nil && loop.Holds(l.Stmt, n.Stmt.Pos())
}
