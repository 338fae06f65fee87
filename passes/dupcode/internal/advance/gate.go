package advance

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/report"
)

// These tests spare most loops a walk.

// unconditional returns the statements that every iteration of l runs if it comes back: those before its first continue.
func unconditional(l *loop.Loop) []ast.Stmt {
	for i, s := range l.Body.List {
		if slices.ContainsFunc(l.Continues, func(jump *ast.BranchStmt) bool { return loop.Holds(s, jump.Pos()) }) {
			return l.Body.List[:i+1]
		}
	}
	return l.Body.List
}

// consumes reports whether each iteration of l is bound to take new input, on which its end depends.
func consumes(c *report.Context, l *loop.Loop) bool {
	if l.Cond != nil {
		return flow.Calls(c.Info, loop.FirstTest(l.Cond), role.Advances)
	}
	return slices.ContainsFunc(unconditional(l), func(s ast.Stmt) bool {
		choice, ok := s.(*ast.SelectStmt)
		return ok && !slices.ContainsFunc(choice.Body.List, func(clause ast.Stmt) bool { return clause.(*ast.CommClause).Comm == nil })
	})
}

// alwaysReads reports whether each iteration of l starts by taking an item that it keeps, from input that it neither opens nor rewinds.
func alwaysReads(c *report.Context, l *loop.Loop) bool {
	if l.Cond != nil || len(l.Body.List) == 0 || flow.Calls(c.Info, l.Body, role.Opens|role.Seeks|role.Buffers) {
		return false
	}
	first, assigns := l.Body.List[0].(*ast.AssignStmt)
	return assigns && flow.Calls(c.Info, first, role.Advances)
}

// alwaysSteps reports whether each iteration of l gives a variable of its condition a new value.
func alwaysSteps(c *report.Context, l *loop.Loop) bool {
	return l.Cond != nil && slices.ContainsFunc(append(slices.Clip(unconditional(l)), l.Post), func(s ast.Stmt) bool {
		var target ast.Expr
		switch s := s.(type) {
		case *ast.IncDecStmt:
			target = s.X
		case *ast.AssignStmt:
			switch value := s.Rhs[0].(type) {
			case *ast.CallExpr, *ast.SelectorExpr, *ast.BasicLit:
				if _, literal := value.(*ast.BasicLit); literal != (s.Tok == token.ASSIGN) {
					target = s.Lhs[0] // n = n.next, or i += 2
				}
			}
		}
		if target == nil {
			return false
		}
		v := c.Vars.Named(target)
		return v != nil && loop.Mentions(loop.FirstTest(l.Cond), v)
	})
}
