package overrun

import (
	"fmt"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/report"
)

// links finds a walk along a list that uses the element after the last:
//
//	for n := head; n != nil; n = n.next {
//		for n.down {
//			n = n.next
//		}
//	}
func links(c *report.Context, l *flow.Loop) (found []report.Finding) {
	for _, cursor := range l.Recurrences() {
		step := firstStep(l, cursor)
		if step == nil {
			continue
		}
		evidence, own := testOf(l, cursor), true
		if evidence == nil {
			evidence, own = outerTest(l, cursor, step.Y), false
		}
		followed := func(p *flow.Step) bool { return p.IsSet(step.Y) }
		if evidence == nil || own && !slices.ContainsFunc(l.Iterations(), followed) {
			continue
		}
		atLast := l.Head().Assuming(l.Nil(step.Y), nil)
		paths := l.Again(atLast)
		if !own { // the failure comes in the next iteration, which no test keeps from starting
			paths = l.Again(paths.Of(flow.Repeat)...)
		}
		for s := range paths.Steps(atLast) {
			if s.Kind != flow.Deref || s.X != step.Y || s.Any(atLast, func(t *flow.Step) bool { return mayAskForLink(t, cursor) }) {
				continue
			}
			if own && slices.ContainsFunc(l.Gates(atLast, s), func(t *flow.Step) bool { return t.Node != evidence.Node }) {
				continue // the data may never send the last element this way
			}
			if s.Any(atLast, func(t *flow.Step) bool { return t.Kind == flow.Test && isCount(l, t.X) }) {
				continue // for left > 0 { p = p.next; left-- }: the count may know where the list ends
			}
			name := l.Describe(cursor)
			f := report.Finding{
				Level: report.Bugs, Loop: l.Syntax, At: s.At(),
				Message: fmt.Sprintf("this follows the link of the last element, which is nil; test %s for nil after each step", name),
				Related: report.Path{}.Test(evidence).At(step.At(), "the link of the last element is nil").At(s.At(), "it is followed"),
			}
			if !own {
				f.Fix = repairLink(c, l, evidence, s, cursor)
			}
			found = append(found, f)
		}
	}
	return found
}

// firstStep returns the write by which the cursor takes one of its links, if some iteration takes no other step; or nil.
func firstStep(l *flow.Loop, cursor *flow.Value) *flow.Step {
	for _, p := range l.Iterations().Of(flow.Repeat) {
		w := p.Last(l.Head(), func(w *flow.Step) bool { return w.Kind == flow.Write && w.X == cursor.Args[0] })
		if w != nil && w.How == 0 && w.Y.Link(cursor) {
			return w
		}
	}
	return nil
}

// testOf returns the loop's own test that the cursor is not nil, or nil.
func testOf(l *flow.Loop, cursor *flow.Value) *flow.Step {
	for s := range l.Iterations().Steps(l.Head()) {
		if s.Kind == flow.Test && !s.Forced && s.X == l.Not(l.Nil(cursor)) {
			return s
		}
	}
	return nil
}

// outerTest returns the outer loop's test that the cursor is not nil, if that loop takes the same link and so expects it to end; or nil.
func outerTest(l *flow.Loop, cursor, link *flow.Value) *flow.Step {
	if l.Syntax.Outer == nil {
		return nil
	}
	outer := l.Loop(l.Syntax.Outer)
	test := l.Entry().Last(outer.Head(), func(s *flow.Step) bool {
		return s.Kind == flow.Test && s.X == l.Not(l.Nil(l.Entry().Load(cursor.Args[0])))
	})
	if test == nil {
		return nil
	}
	for w := range outer.Iterations().Steps(outer.Head()) {
		if w.Kind != flow.Write || w.How != 0 || w.X != cursor.Args[0] || loop.Holds(l.Syntax.Stmt, w.At().Pos()) {
			continue
		}
		if w.Y.Op == link.Op && w.Y.Fn == link.Fn && w.Y.FieldName() == link.FieldName() {
			return test
		}
	}
	return nil
}

// mayAskForLink reports whether s is a test that can tell the last element from the others: n.HasNext(), or n != end.
func mayAskForLink(s *flow.Step, cursor *flow.Value) bool {
	if s.Kind != flow.Test || s.Forced {
		return false
	}
	cond, _ := s.X.Bare()
	compared := cond.Op == flow.Equal && cond.Args[1].Op == flow.Zero
	return !compared && slices.Contains(cond.Args, cursor)
}

// isCount reports whether the condition compares a number that the loop steps.
func isCount(l *flow.Loop, cond *flow.Value) bool {
	if difference := cond.Difference(); difference != nil {
		for t := range difference.Terms() {
			if l.Recurrence(t) {
				return true
			}
		}
	}
	return false
}
