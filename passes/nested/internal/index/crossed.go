package index

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/match"
	"github.com/loopvet/loopvet/internal/report"
)

// A bounded is a cursor that a loop's condition keeps below the length of a sequence.
type bounded struct{ cursor, length *flow.Value }

// checkCrossed finds a merge that indexes one sequence with the cursor of the other:
//
//	for i < len(a) && j < len(b) {
//		if a[i] < b[i] {
func checkCrossed(c *report.Context, syntax *loop.Loop) {
	if !flow.Contains(syntax.Body, func(e *ast.IndexExpr) bool { return crosses(c, syntax, e) }) {
		return
	}
	l := c.Flow(syntax)
	var pairs []bounded
	for _, test := range loop.Split(syntax.Cond, token.LAND) {
		if cursor, length := belowLength(l, test); cursor != nil {
			pairs = append(pairs, bounded{cursor, length})
		}
	}
	for s := range l.Iterations().Steps(l.Head()) {
		own := slices.IndexFunc(pairs, func(b bounded) bool { return s.Kind == flow.Index && b.length == s.Args[0] })
		if own < 0 || s.Prev.Holds(l.Less(s.Y, s.Args[0])) || !slices.ContainsFunc(pairs, func(b bounded) bool { return b.cursor == s.Y }) {
			continue
		}
		if least, most, ok := l.Strides(l.Minus(s.Y, pairs[own].cursor)); !ok || least == most || most <= 0 {
			continue // the cursors go in step, or this one never gets ahead
		}
		name := l.Describe(pairs[own].length)
		c.Report(report.Finding{
			Level: report.Bugs, Loop: syntax, At: s.At(),
			Message: fmt.Sprintf("%s is the cursor of another sequence, and can get past the end of %s; use %s",
				l.Describe(s.Y), name, l.Describe(pairs[own].cursor)),
			Related: report.Path{}.At(syntax.Cond, "each sequence has its own cursor, and an iteration can move one alone").
				At(s.At(), "%s is indexed with the other's", name),
		})
		return
	}
}

// crosses reports whether l's condition tests both the index and the sequence of e, but in different parts.
func crosses(c *report.Context, l *loop.Loop, e *ast.IndexExpr) bool {
	var index, sequence bool
	for _, test := range loop.Split(l.Cond, token.LAND) {
		i := flow.Contains(test, func(x ast.Expr) bool { return match.Equal(c.Func, x, e.Index) })
		s := flow.Contains(test, func(x ast.Expr) bool { return match.Equal(c.Func, x, e.X) })
		index, sequence = index || i && !s, sequence || s && !i
	}
	return index && sequence
}
