package index

import (
	"fmt"
	"go/ast"
	"go/token"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// checkSameSlot finds a slice with room for every item, of which the loop only ever sets the first:
//
//	keys, n := make([]string, len(m)), 0
//	for k := range m {
//		keys[n] = k
//	}
func checkSameSlot(c *report.Context, syntax *loop.Loop) {
	for _, s := range syntax.Body.List {
		assign, ok := s.(*ast.AssignStmt)
		if !ok || assign.Tok != token.ASSIGN {
			continue
		}
		slot, ok := assign.Lhs[0].(*ast.IndexExpr)
		if !ok || !flow.MayStayZero(c.Func, syntax, slot.Index) {
			continue
		}
		l := c.Flow(syntax)
		operand, _ := l.Ranged(syntax.Range)
		out := l.Entry().Eval(slot.X)
		if l.StaysAt(slot.Index) != l.Number(0) || out.Op != flow.Made || !l.Len(out).DependsOn(l.Entry().Load(operand)) {
			continue
		}
		name := edit.Brief(slot.Index)
		c.Report(report.Finding{
			Level: report.Bugs, Loop: syntax, At: slot,
			Message: fmt.Sprintf("nothing raises %s, so each item overwrites the one before it; step it after the assignment", name),
			Related: report.Path{}.At(out.Syntax, "there is room for every item").At(slot, "the first goes to index 0").
				At(syntax.Header(), "the next iteration finds %s at 0 again", name),
		})
		return
	}
}
