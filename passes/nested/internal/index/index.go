// Package index finds an index that belongs to another sequence, or to another step.
package index

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// Rule is nested/index. It asks: is the element that the loop is at the one that it works on?
var Rule = report.Rule{Name: "index", Level: report.Bugs, Check: check}

func check(c *report.Context) {
	for _, l := range c.Loops {
		if l.Range != nil && l.Range.Key != nil && tail(c, l.Range.X) != nil {
			checkKey(c, c.Flow(l))
		}
		if flow.Contains(l.Body, func(call *ast.CallExpr) bool { return searchesTail(c, call) }) {
			checkSearch(c, c.Flow(l))
		}
		if l.Outer != nil && indexesOwnWithOuter(c, l) {
			checkOuterCounter(c, c.Flow(l))
		}
		if len(loop.Split(l.Cond, token.LAND)) > 1 && l.Post == nil {
			checkCrossed(c, l)
		}
		if l.Range != nil {
			checkSameSlot(c, l)
		}
		if l.Outer != nil {
			checkHidden(c, l)
		}
		if indexesWhatItAppends(c, l) {
			checkFiltered(c, c.Flow(l))
		}
		if l.Post != nil && len(l.Inner) > 0 && !flow.Steady(c.Func, l) {
			checkStepOver(c, c.Flow(l))
		}
	}
}

// counter returns the value at the head of what the loop counts up in steps of one,
// and the length that it counts up to; or nil.
func counter(l *flow.Loop) (key, length *flow.Value) {
	if l.Syntax.Range != nil {
		operand, position := l.Ranged(l.Syntax.Range)
		sequence := l.Head().Load(operand)
		if !typeset.All(l.Info.TypeOf(l.Syntax.Range.X), types.IsInteger) {
			sequence = l.Len(sequence)
		}
		return l.Head().Load(position), sequence
	}
	if l.Syntax.Cond == nil {
		return nil, nil
	}
	return belowLength(l, loop.Split(l.Syntax.Cond, token.LAND)[0])
}

// belowLength returns the cursor that the test keeps below a length, and that length; or nil.
func belowLength(l *flow.Loop, test ast.Expr) (key, length *flow.Value) {
	cond := l.Head().Eval(test)
	if cond.Op != flow.AtMost {
		return nil, nil
	}
	for t, times := range cond.Args[0].Terms() {
		switch {
		case times == 1 && l.Recurrence(t):
			key = t
		case times == -1 && t.Op == flow.Length:
			length = t
		}
	}
	if key == nil || length == nil {
		return nil, nil
	}
	return key, length
}

func elementAt(i *flow.Value) func(*flow.Value) bool {
	return func(v *flow.Value) bool { return v.Op == flow.Element && v.Args[1] == i }
}
