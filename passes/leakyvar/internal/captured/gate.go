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
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// These tests spare most loops a walk.

// sharesVariable reports whether l changes a variable that a closure or a pointer may refer to, or points into an outer struct.
func sharesVariable(c *report.Context, l *loop.Loop) bool {
	outer := func(v *local.Var) bool { return v != nil && outlasts(c, l, v) }
	shared := func(v *local.Var) bool { return v.Addressed || v.Captured && closesOver(c, l, v) }
	if slices.ContainsFunc(c.Vars.In(l.Stmt), func(ref local.Ref) bool { return ref.Changes() && outer(ref.Var) && shared(ref.Var) }) {
		return true
	}
	if flow.Contains(l.Body, func(e *ast.UnaryExpr) bool {
		_, field := e.X.(*ast.SelectorExpr)
		return field && e.Op == token.AND && effect.Root(e) != nil && outer(c.Vars.Named(effect.Root(e)))
	}) {
		return true
	}
	return slices.ContainsFunc(c.Vars.In(l.Stmt), func(ref local.Ref) bool {
		v := ref.Var
		if !outer(v) || ref != v.In(l.Stmt)[0] {
			return false
		}
		kept := v.Captured && closesOver(c, l, v) || flow.Contains(l.Body, func(s *ast.GoStmt) bool { return loop.Mentions(s, v) })
		return kept && slices.ContainsFunc(c.Effects.Of(l.Stmt).Writes, func(w effect.Write) bool { return w.Var == v.Obj && w.Field() != "" })
	})
}

// closesOver reports whether l makes a closure that mentions v, or uses a function variable, which may hold one, other than to call it.
func closesOver(c *report.Context, l *loop.Loop, v *local.Var) bool {
	if flow.Contains(l.Stmt, func(lit *ast.FuncLit) bool { return loop.Mentions(lit, v) }) {
		return true
	}
	return slices.ContainsFunc(c.Vars.In(l.Stmt), func(ref local.Ref) bool {
		if _, function := typeset.Core(ref.Var.Obj.Type()).(*types.Signature); !function || ref.Var.Obj.Kind() != types.LocalVar {
			return false
		}
		return !flow.Contains(l.Stmt, func(call *ast.CallExpr) bool { return call.Fun == ref.Node }) ||
			flow.Contains(l.Stmt, func(s *ast.GoStmt) bool { return s.Call.Fun == ref.Node }) ||
			flow.Contains(l.Stmt, func(s *ast.DeferStmt) bool { return s.Call.Fun == ref.Node })
	})
}

// borrows reports whether l, or a function of the package that it calls, reads into a buffer or is lent one.
func borrows(c *report.Context, l *loop.Loop) bool {
	return flow.Calls(c.Info, l.Stmt, role.Lends|role.Fills|role.Reuses) || flow.Contains(l.Stmt, func(call *ast.CallExpr) bool {
		body := c.Effects.Body(call)
		return body != nil && len(body.List) <= maxWrapper && flow.Calls(c.Info, body, role.Lends)
	})
}

// maxWrapper is the number of statements up to which a function may be a mere wrapper around a reader.
const maxWrapper = 6

// refills reports whether l cuts a slice back to no elements, or writes through a variable that it also hands on.
func refills(c *report.Context, l *loop.Loop) bool {
	if flow.Contains(l.Body, func(e *ast.SliceExpr) bool { return e.High != nil && types.ExprString(e.High) == "0" }) {
		return true
	}
	return slices.ContainsFunc(c.Effects.Of(l.Body).Writes, func(w effect.Write) bool {
		v := c.Vars.Var(w.Var)
		if v == nil || loop.Holds(l.Stmt, v.Obj.Pos()) || w.Direct() || w.How == effect.Spare {
			return false
		}
		if w.Slice() && w.How&effect.Lowers != 0 && w.How&effect.Raises != 0 {
			return true // a helper may cut it
		}
		return (w.Content() || w.How&effect.Sets != 0) && handedOn(c, l, v)
	})
}

// handedOn reports whether l appends, sends or stores something that starts at v, or has a closure that mentions it.
func handedOn(c *report.Context, l *loop.Loop, v *local.Var) bool {
	refers := func(e ast.Expr) bool {
		root := effect.Root(e)
		return root != nil && c.Vars.Named(root) == v && !flow.Flat(c.Info.TypeOf(e))
	}
	return flow.Contains(l.Body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.CallExpr:
			fn, _ := typeutil.Callee(c.Info, n).(*types.Func)
			for i, arg := range n.Args {
				if refers(arg) && (fn == nil && i > 0 || c.Effects.Passed(fn, i) != 0) {
					return true
				}
			}
		case *ast.SendStmt:
			return refers(n.Value)
		case *ast.KeyValueExpr:
			return refers(n.Value)
		case *ast.CompositeLit:
			return slices.ContainsFunc(n.Elts, refers)
		case *ast.AssignStmt:
			_, element := n.Lhs[0].(*ast.IndexExpr)
			return element && slices.ContainsFunc(n.Rhs, refers)
		case *ast.GoStmt, *ast.FuncLit:
			return loop.Mentions(n, v)
		}
		return false
	})
}
