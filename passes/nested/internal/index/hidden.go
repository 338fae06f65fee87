package index

import (
	"fmt"
	"go/ast"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// checkHidden finds an inner loop whose counter hides the outer loop's, and is used on a sequence that has the outer loop's length:
//
//	out := make([]int, len(rows))
//	for i := range rows {
//		for i := range rows[i] {
//			out[i]++
func checkHidden(c *report.Context, syntax *loop.Loop) {
	inner, outer := keyOf(c, syntax), keyOf(c, syntax.Outer)
	if inner == nil || outer == nil || inner == outer || inner.Name() != outer.Name() {
		return
	}
	l := c.Flow(syntax)
	around := l.Loop(syntax.Outer)
	j, own := counter(l)
	_, other := counter(around)
	if j == nil || other == nil || own == other || !own.Has(around.Recurrence) {
		return // the inner sequence is no part of the outer item, and may be as long as the outer one
	}
	for s := range l.Iterations().Steps(l.Head()) {
		if s.Kind != flow.Index || s.Via != nil || s.Y != j || s.Args[0] != other || s.Prev.Holds(l.Less(j, other)) {
			continue
		}
		c.Report(report.Finding{
			Level: report.Bugs, Loop: syntax, At: s.At(),
			Message: fmt.Sprintf("%s has an element for each iteration of the outer loop, but this %s is the inner loop's; rename one",
				edit.Brief(s.Syntax.(*ast.IndexExpr).X), inner.Name()),
			Related: report.Path{}.At(syntax.Outer.Header(), "this loop goes through the same length").
				At(syntax.Header(), "this hides its %s", inner.Name()).At(s.At(), "the index belongs to another sequence"),
		})
		return
	}
}

// keyOf returns the first variable that l's header declares, or nil.
func keyOf(c *report.Context, l *loop.Loop) *local.Var {
	if l.Range != nil && l.Range.Key != nil {
		return c.Vars.Named(l.Range.Key)
	}
	if init, ok := l.Init.(*ast.AssignStmt); ok {
		return c.Vars.Named(init.Lhs[0])
	}
	return nil
}
