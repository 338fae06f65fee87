package advance

import (
	"fmt"
	"go/ast"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// Drift is dupcode/drift. It asks: does the request in the loop differ from the one before it in more than the cursor?
//
//	page := list(root+dir, "")
//	for page.Next != "" {
//		page = list(dir, page.Next) // another prefix
//	}
var Drift = report.Rule{Name: "drift", Level: report.Bugs, Check: checkDrift}

func checkDrift(c *report.Context) {
	for _, l := range c.Loops {
		if l.Range != nil {
			continue
		}
		hidesUsed := func(s loop.Shadowing) bool { return loop.Mentions(l.Stmt, s.Outer) }
		if !flow.Steady(c.Func, l) && slices.ContainsFunc(c.Shadowings(l), hidesUsed) {
			reportShadowed(c, l)
		}
		reportDropped(c, l)
		if primed(c, l) {
			compareCopies(c, c.Flow(l))
		}
	}
}

func reportShadowed(c *report.Context, l *loop.Loop) {
	for _, h := range hangs(c, l) {
		if s, ok := h.shadowing(c); ok {
			name := s.Inner.Name()
			c.Report(report.Finding{
				Level: report.Bugs, Loop: l, At: s.Inner.Refs[0].Node, Fix: unshadow(c, h, s),
				Message: fmt.Sprintf("this declares a new %s, so the one that the loop goes by never changes; assign with =", name),
				Related: report.Path{}.At(s.Outer.Refs[0].Node, "%s is declared", name).
					At(s.Stmt, "the new value goes into another %s", name).
					At(l.Header(), "the next iteration has the old %s", name),
			})
			return
		}
	}
}

// unshadow returns the repair, unless a run that did not hang would see the outer variable change,
// or the statement hides a second variable that the loop reads.
func unshadow(c *report.Context, h hang, s loop.Shadowing) *edit.Change {
	if _, receives := c.Site(s.Stmt).Parent.(*ast.CommClause); receives && c.Site(s.Stmt).List == nil {
		return nil // another clause may be chosen
	}
	if h.request != nil {
		return nil // the loop may end by another test, before it repeats the request
	}
	fix := c.File.Unshadow(c.Func, s)
	if !h.Iterations().Of(flow.Repeat).All(func(p *flow.Step) bool {
		return p.Any(h.Head(), func(t *flow.Step) bool { return t.Node != nil && t.Node.Stmt == s.Stmt })
	}) {
		fix.Refuse(s.Stmt.Pos(), "not every iteration comes here, so the loop could still hang")
	}
	for _, jump := range h.Syntax.Continues {
		if jump.Pos() > s.Stmt.Pos() {
			fix.Refuse(jump.Pos(), "this may be a retry, which needs the old %s", s.Outer.Name())
		}
	}
	if loop.Mentions(h.Syntax.Post, s.Outer) {
		fix.Refuse(h.Syntax.Post.Pos(), "this would get the new %s before the condition has tested it", s.Outer.Name())
	}
	if s.Outer.Shared() {
		fix.Refuse(s.Outer.Obj.Pos(), "other code shares the outer %s, and would see it change", s.Outer.Name())
	}
	if read := readOnWayOut(c, h.Syntax, s); read != nil {
		fix.Refuse(read.Pos(), "a run that leaves the loop at once would see another %s here", s.Outer.Name())
	}
	for _, other := range c.Shadowings(h.Syntax) {
		if other != s && other.Outer == s.Outer {
			fix.Refuse(other.Inner.Obj.Pos(), "this declares yet another %s", s.Outer.Name())
		}
		if other.Stmt == s.Stmt && other != s && loop.Mentions(h.Syntax.Stmt, other.Outer) {
			fix.Refuse(other.Inner.Obj.Pos(), "it also hides %s, which may be meant or not", other.Outer.Name())
		}
	}
	return fix
}

// readOnWayOut returns code that reads the outer variable after the shadowing statement, before the next iteration or after an exit; or nil.
func readOnWayOut(c *report.Context, l *loop.Loop, s loop.Shadowing) ast.Node {
	g := c.Graph()
	for n := range loop.Reach(g.After(s.Stmt), func(n *loop.Node, _ int) bool { return n != g.Loop(l).Advance }) {
		if n.Syntax != nil && loop.Mentions(n.Syntax, s.Outer) {
			return n.Syntax
		}
	}
	return nil
}

// shadowing returns the := that takes the value which would have ended the hang.
func (h hang) shadowing(c *report.Context) (loop.Shadowing, bool) {
	if h.always || h.request != nil {
		for _, s := range c.Shadowings(h.Syntax) {
			if slices.ContainsFunc(h.reads, func(n ast.Node) bool { return loop.Mentions(n, s.Outer) }) {
				return s, true
			}
		}
	}
	return loop.Shadowing{}, false
}
