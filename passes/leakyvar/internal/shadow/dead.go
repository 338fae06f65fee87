package shadow

import (
	"fmt"
	"go/ast"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/report"
)

// checkDeadStore finds an assignment to the inner variable that nothing reads, while the outer one is read after the loop:
//
//	for _, b := range address {
//		text := append(text, digits[b>>4])
//		text = append(text, digits[b&15])
//	}
//	return text
func checkDeadStore(c *report.Context, l *loop.Loop, s loop.Shadowing) (reported bool) {
	g := c.Graph()
	if s.Inner.Shared() || !g.Read(s.Outer, g.Loop(l).After) {
		return false
	}
	if slices.ContainsFunc(s.Outer.Between(s.Inner.Obj.Parent().End(), l.Body.End()), local.Ref.Changes) {
		return false // the iteration goes on to set the outer one too
	}
	for _, ref := range s.Inner.Refs[1:] {
		n := g.At(ref.Node.Pos())
		if ref.Use&local.Write == 0 || n == nil || len(n.Succs) != 1 || g.Read(s.Inner, n.Succs[0]) || !g.Read(s.Outer, n.Succs[0]) {
			continue
		}
		if !onlyAssigns(c, n.Stmt, s.Inner) {
			continue
		}
		name := s.Outer.Name()
		c.Report(report.Finding{
			Level: report.Bugs, Loop: l, At: s.Inner.Refs[0].Node,
			Message: fmt.Sprintf("this declares a new %s, so the value that line %d gives it is lost; assign with =", name, c.Line(ref.Node)),
			Related: report.Path{}.At(s.Inner.Refs[0].Node, "a new %s hides the outer one", name).
				At(ref.Node, "it gets a value that nothing reads").At(l.Header(), "the outer %s is read after the loop", name),
		})
		return true
	}
	return false
}

// onlyAssigns reports whether s is there for the value that it gives v, and not for a call whose results are of no interest.
func onlyAssigns(c *report.Context, s ast.Stmt, v *local.Var) bool {
	assign, ok := s.(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 1 {
		return false
	}
	return !flow.IsError(v.Obj.Type()) || flow.Calls(c.Info, assign, role.Fails)
}
