// Package order finds a cursor that advances before an independent limit is tested.
package order

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// Rule is statefulcond/order. It asks: can the loop take an item and leave without using it, while the cursor lives on?
//
//	for rows.Next() && len(ids) < most {
var Rule = report.Rule{Name: "order", Level: report.Bugs, Check: check}

func check(c *report.Context) {
	for _, l := range c.Loops {
		if !takesItems(c, l) {
			continue
		}
		f := c.Flow(l)
		if !examine(c, f, f.Iterations()) && l.Post != nil && flow.Calls(c.Info, l.Post, role.Advances) {
			examine(c, f, f.Following()) // for v, ok := q.Pop(); ok && n < most; v, ok = q.Pop()
		}
	}
}

func examine(c *report.Context, l *flow.Loop, paths flow.Paths) (reported bool) {
	for _, p := range paths.Of(flow.Leave) {
		d, ok := dropped(l, p)
		if !ok || !d.usedOtherwise(paths) {
			continue
		}
		if lives, here := d.cursorLivesOn(); lives {
			c.Report(d.finding(c, report.BugIf((here || d.counts()) && !d.isReceiver())))
			return true
		}
	}
	return false
}

// takesItems reports whether l advances a cursor, and has a second way out.
func takesItems(c *report.Context, l *loop.Loop) bool {
	if l.Range != nil {
		_, channel := typeset.Core(c.Info.TypeOf(l.Range.X)).(*types.Chan)
		return channel && leavesEarly(c, l)
	}
	if len(loop.Split(l.Cond, token.LAND)) < 2 && !leavesEarly(c, l) {
		return false
	}
	return flow.Calls(c.Info, l.Stmt, role.Advances) ||
		flow.Contains(l.Body, func(e *ast.UnaryExpr) bool { return e.Op == token.ARROW })
}

func leavesEarly(c *report.Context, l *loop.Loop) bool {
	for s := range c.Escapes(l.Body) {
		if jump, ok := s.(*ast.BranchStmt); !ok || jump.Tok != token.CONTINUE {
			return true
		}
	}
	return false
}

func (d drop) finding(c *report.Context, level report.Level) report.Finding {
	name := d.Describe(d.cursor)
	return report.Finding{
		Level: level, Loop: d.Syntax, At: d.limit.At(), Fix: d.repair(c),
		Message: fmt.Sprintf("%s has already advanced when this limit ends the loop, so an item is lost; test the limit first", name),
		Related: report.Path{}.At(d.advance.At(), "an item is taken from %s", name).Test(d.limit).
			At(d.Syntax.Header(), "the loop ends without using it, and %s goes on after it", name),
	}
}

// repair exchanges the two operands of the condition. The limit must be harmless, since it is now also tested when there is no item.
func (d drop) repair(c *report.Context) *edit.Change {
	operands := loop.Split(d.Syntax.Cond, token.LAND)
	if len(operands) != 2 || !loop.Holds(operands[0], d.advance.At().Pos()) || !loop.Holds(operands[1], d.limit.At().Pos()) {
		return nil
	}
	fix := c.File.Change("Test " + edit.Brief(operands[1]) + " first")
	if !c.Effects.Of(operands[1]).Harmless() {
		fix.Refuse(operands[1].Pos(), "%s may panic, or have effects, when there is no item", edit.Brief(operands[1]))
	}
	if c.Effects.Of(operands[0]).Affects(c.Effects.Of(operands[1])) {
		fix.Refuse(operands[0].Pos(), "%s may change the limit", edit.Brief(operands[0]))
	}
	if outer := d.Syntax.Outer; outer != nil {
		fix.Refuse(outer.Stmt.Pos(), "once the limit is reached, this loop may need the advance to go on")
	}
	fix.Replace(d.Syntax.Cond, edit.Join(token.LAND, fix.Cond(operands[1]), fix.Cond(operands[0])).String())
	return fix
}

// isReceiver reports whether the cursor is the function's own receiver. A reader's methods share its
// buffer and its position, so one that is named like an advance may only refill or look ahead.
func (d drop) isReceiver() bool {
	if d.cursor.Op != flow.Load {
		return false
	}
	v, ok := d.cursor.Args[0].Obj.(*types.Var)
	return ok && v.Kind() == types.RecvVar
}
