package overrun

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/match"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// repair puts the outer loop's test in front of that of a scan.
func (a access) repair(c *report.Context, outer *flow.Step) *edit.Change {
	fix := testFirst(c, a.Loop, outer, a.step, a.Less(a.excess, a.Number(1)))
	if fix == nil {
		return nil
	}
	if index, ok := a.step.At().(*ast.IndexExpr); !ok || !isBoundOf(c, outer.At(), index) {
		fix.Refuse(outer.At().Pos(), "this is not exactly the test that the inner loop needs")
	}
	for s := range a.Iterations().Steps(a.Head()) {
		if s.Kind == flow.Index && s.Excesses()[0].Times(a.counter) != 0 && (s.X != a.step.X || s.Y != a.step.Y) {
			fix.Refuse(s.At().Pos(), "the bound does not cover this index")
		}
	}
	checkRest(fix, a.Loop, a.Counter(a.counter), a.Equal(a.excess, a.Number(1)))
	return fix
}

// isBoundOf reports whether the test is spelt as i < len(s) for the index s[i], so that it is true whenever that does not panic.
// The length may stand in a variable, if neither that nor s is ever assigned again.
func isBoundOf(c *report.Context, test ast.Node, index *ast.IndexExpr) bool {
	less, ok := test.(*ast.BinaryExpr)
	if !ok || less.Op != token.LSS && less.Op != token.GTR {
		return false
	}
	below, length := less.X, less.Y
	if less.Op == token.GTR {
		below, length = length, below
	}
	if n, s := c.Vars.Named(length), c.Vars.Named(index.X); n != nil && n.Stable() && s != nil && s.Stable() {
		length = n.Init
	}
	call, ok := length.(*ast.CallExpr)
	if !ok || typeutil.Callee(c.Info, call) != types.Universe.Lookup("len") {
		return false
	}
	return match.Equal(c.Func, below, index.Index) && match.Equal(c.Func, call.Args[0], index.X)
}

// repairLink puts the outer loop's test in front of that of a walk along a list.
func repairLink(c *report.Context, l *flow.Loop, outer, use *flow.Step, cursor *flow.Value) *edit.Change {
	fix := testFirst(c, l, outer, use, l.Not(l.Nil(cursor)))
	if fix != nil {
		checkRest(fix, l, cursor, l.Nil(cursor))
	}
	return fix
}

// testFirst returns the edit that repeats the outer test in front of the loop's condition, or nil. If the
// condition starts with the use, a run that stayed in range passes the new test each time, and one that
// did not now leaves the inner loop at the end. What the use needs is given as of the loop's head.
func testFirst(c *report.Context, l *flow.Loop, outer, use *flow.Step, needed *flow.Value) *edit.Change {
	cond := l.Syntax.Cond
	bound, ok := outer.At().(ast.Expr)
	if !ok || !outer.Truth || cond == nil || !typeset.All(c.Info.TypeOf(bound), types.IsBoolean) {
		return nil
	}
	fix := c.File.Change("Test " + edit.Brief(bound) + " first")
	fix.Rely(l.Syntax.Outer.Stmt)
	if !c.Effects.Of(bound).Pure() || l.Head().Eval(bound) != needed {
		fix.Refuse(bound.Pos(), "this is not exactly the test that the inner loop needs")
	}
	if id := c.File.Shadowed(bound, cond.Pos()); id != nil {
		fix.Refuse(id.Pos(), "%s means something else in the inner loop", id.Name)
	}
	if !loop.Holds(loop.FirstTest(cond), use.At().Pos()) || use.Any(l.Start(use), decidesOrActs) {
		fix.Refuse(use.At().Pos(), "the condition does something else before this")
	}
	fix.Replace(cond, edit.Join(token.LAND, fix.Cond(bound), fix.Cond(cond)).String())
	return fix
}

func decidesOrActs(s *flow.Step) bool {
	if s.Kind == flow.Write {
		_, passes := s.Syntax.(*ast.CallExpr) // an argument, to a helper
		return s.How != 0 || !passes
	}
	return s.Kind == flow.Test || s.Kind == flow.Receive || s.Kind == flow.Call && !s.Inline
}

// checkRest gives the repair up unless the code after the loop is seen to cope with a cursor that is at the end.
func checkRest(fix *edit.Change, l *flow.Loop, cursor, atEnd *flow.Value) {
	start := l.Head().Assuming(atEnd, l.Graph().Loop(l.Syntax).After)
	rest := l.Onward(flow.Paths{start}, nil)
	isCursor := func(v *flow.Value) bool { return v == cursor }
	handsOn := func(v *flow.Value) bool { return v.Op != flow.Cut && v.Involves(isCursor) || cursor.Args[0].Behind(v) }
	for s := range rest.Steps(start) {
		if s.Kind == flow.Write && s.X == cursor.Args[0] && typeset.All(s.X.Type, types.IsInteger) && goesBack(l, s) {
			fix.Refuse(s.At().Pos(), "this may then start the scan again")
		}
		if s.Kind == flow.Deref || slices.ContainsFunc(s.Excesses(), s.Positive) {
			fix.Refuse(s.At().Pos(), "this would then fail in its place")
		}
		if s.Kind == flow.Slice && slices.ContainsFunc(s.Args[:2], func(v *flow.Value) bool { return v.Involves(isCursor) }) && !cutsUpToEnd(l, s, isCursor) {
			fix.Refuse(s.At().Pos(), "this may then reach beyond the length")
		}
		if s.Kind == flow.Index && s.Y.Involves(l.Recurrence) && !inRange(s) {
			fix.Refuse(s.At().Pos(), "this may then be out of range")
		}
		stores := s.Kind == flow.Write && s.How == 0 && s.X != cursor.Args[0] && (s.X.Op != flow.Variable || s.Y.Op == flow.Joined)
		isKept := func(v *flow.Value) bool {
			return v.Search(func(part *flow.Value) (found, descend bool) {
				return part == cursor, part.Op != flow.Cut && part.Op != flow.Load
			})
		}
		if stores && (isKept(s.Y) || s.X.Op == flow.Element && isKept(s.X.Args[1])) || (s.Kind == flow.Return || s.Kind == flow.Send) && slices.ContainsFunc(s.Operands(), isKept) {
			fix.Refuse(s.At().Pos(), "whoever gets the position from here may not expect the end")
		}
		if s.Kind == flow.Call && !s.Inline && !s.Roles.Has(role.Logs) && (slices.ContainsFunc(s.Args, handsOn) || s.Y != nil && s.Y.Op == flow.Closure) {
			fix.Refuse(s.At().Pos(), "this call may not expect the end")
		}
	}
	if v := l.Local(cursor.Args[0]); v != nil && v.Captured {
		fix.Refuse(v.Obj.Pos(), "a closure shares %s, and may not expect the end", v.Name())
	}
	if len(rest.Of(flow.Stop)) == len(rest) {
		fix.Refuse(l.Syntax.Stmt.End(), "the code after the loop would then panic or hang in its place")
	}
	if !rest.Complete() {
		fix.Refuse(l.Syntax.Stmt.End(), "too many paths follow the loop")
	}
}

// inRange reports whether the index is known to be below the length.
func inRange(s *flow.Step) bool {
	most, ok := s.Most(s.Excesses()[0])
	return ok && most <= 0
}

// cutsUpToEnd reports whether the slice expression is known to end within the length, and does not start at the cursor, where it would be empty.
func cutsUpToEnd(l *flow.Loop, s *flow.Step, isCursor func(*flow.Value) bool) bool {
	most, ok := s.Most(l.Minus(s.Args[1], s.Args[2]))
	return ok && most <= 0 && !s.Args[0].Involves(isCursor)
}

// goesBack reports whether the write w lowers a number, or sets it to a constant.
func goesBack(l *flow.Loop, w *flow.Step) bool {
	return w.Y.IsConstant() || w.Positive(l.Minus(w.Prev.Load(w.X), w.Y))
}
