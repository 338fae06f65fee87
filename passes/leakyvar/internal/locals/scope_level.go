package locals

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/match"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
)

// familiar reports whether a new header, with these starts and this post statement, is of a usual kind.
func (m *move) familiar(l *loop.Loop, starts []binding, steps []ast.Stmt) bool {
	var vars []*local.Var
	for _, b := range starts {
		vars = append(vars, b.v)
	}
	switch {
	case steps == nil:
		return false // for n := 0; n < limit; { reads no better than two lines
	case match.New(m.Func).Stmt(starts[0].stmt, steps[0]):
		return false // a priming read, which dupcode reports
	case l.Post == nil && m.stepsElsewhere(l, vars, steps):
		return false // the header would show only a part of the stride
	case l.Post == nil && m.strideVaries(l, steps):
		return false // the header would suggest a fixed stride
	case l.Post == nil && m.copiesVariable(steps[0]):
		return false // for start := 0; start < n; start = end, where the body finds end
	case l.Post == nil && (!loop.Mentions(comparison(l), vars...) || m.doesWork(steps[0]) || m.isPaired(l, steps[0])):
		return false
	}
	var moved []*local.Var
	for _, s := range steps {
		moved = append(moved, stepped(m.Func, s)...)
	}
	return len(moved) == len(vars) && !slices.ContainsFunc(vars, func(v *local.Var) bool { return !slices.Contains(moved, v) })
}

// stepsElsewhere reports whether the body changes one of the variables before its final steps.
func (m *move) stepsElsewhere(l *loop.Loop, vars []*local.Var, steps []ast.Stmt) bool {
	earlier := loop.Range{From: l.Body.Pos(), To: loop.Span(steps).From}
	return slices.ContainsFunc(vars, func(v *local.Var) bool { return loop.Changes(earlier, v) })
}

// strideVaries reports whether the body changes a variable from outside it by which the final steps go.
func (m *move) strideVaries(l *loop.Loop, steps []ast.Stmt) bool {
	earlier := loop.Range{From: l.Body.Pos(), To: loop.Span(steps).From}
	return slices.ContainsFunc(m.Vars.In(loop.Span(steps)), func(ref local.Ref) bool {
		return typeset.All(ref.Var.Obj.Type(), types.IsNumeric) && loop.Changes(earlier, ref.Var)
	})
}

// comparison returns the first test of l's condition if that compares two values, or nil.
func comparison(l *loop.Loop) ast.Node {
	if test, ok := loop.FirstTest(l.Cond).(*ast.BinaryExpr); ok {
		return test
	}
	return nil
}

// copiesVariable reports whether a step only takes over the value of another variable.
func (m *move) copiesVariable(step ast.Stmt) bool {
	a, sets := match.AsAssignment(step)
	return sets && len(a.Rhs) == 1 && m.Vars.Named(a.Rhs[0]) != nil
}

// doesWork reports whether a step also changes something else, as n += copy(…) does.
func (m *move) doesWork(step ast.Stmt) bool {
	_, sets := match.AsAssignment(step)
	return !sets && len(m.Effects.Of(step).Writes) > 1
}

// isPaired reports whether the statement before a final step belongs with it:
// it takes the same stride, saves the old value, or steps something else that the condition tests.
func (m *move) isPaired(l *loop.Loop, step ast.Stmt) bool {
	previous := l.Body.List[m.Site(step).Index-1]
	a, _ := previous.(*ast.AssignStmt)
	b, _ := step.(*ast.AssignStmt)
	if a != nil && m.copiesVariable(a) && loop.Mentions(a.Rhs[0], stepped(m.Func, step)...) && m.Vars.Named(a.Lhs[0]) != nil {
		return true
	}
	return a != nil && b != nil && a.Tok == b.Tok && match.Equal(m.Func, a.Rhs[0], b.Rhs[0]) ||
		loop.Mentions(l.Cond, stepped(m.Func, previous)...)
}
