// Package bound finds a loop whose end moves while it runs.
package bound

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// Rule is statefulcond/bound. It asks: does the loop count against something that is not the same in the next iteration?
//
//	for k := 0; k < q.Len(); k++ {
//		deliver(q.Pop())
//	}
var Rule = report.Rule{Name: "bound", Level: report.Bugs, Check: check}

func check(c *report.Context) {
	for _, l := range c.Loops {
		if followsLink(c, l) && checkUnlink(c, c.Flow(l)) {
			continue
		}
		moving := l.Range == nil && moves(c, l)
		if (moving || mayDelete(c, l)) && checkDeletion(c, c.Flow(l)) {
			continue
		}
		if moving {
			checkBound(c, c.Flow(l))
		}
	}
}

// moves reports whether the condition compares a counter with something that draws a value, or that the body writes.
func moves(c *report.Context, l *loop.Loop) bool {
	if l.Cond == nil {
		return l.Post != nil
	}
	changes := func(e ast.Expr) bool {
		side := c.Effects.Of(e)
		return side.Has(effect.Random) || len(side.Writes) > 0 || c.Effects.Of(l.Body).Feeds(side)
	}
	return flow.Contains(l.Cond, func(test *ast.BinaryExpr) bool {
		x, y := c.Info.Types[test.X], c.Info.Types[test.Y]
		if !typeset.All(x.Type, types.IsInteger) || x.Value != nil || y.Value != nil {
			return false
		}
		if l.Post == nil {
			return changes(test.X) && changes(test.Y)
		}
		return changes(test.X) || changes(test.Y)
	})
}

// A limit is a test of a counter against a bound.
type limit struct {
	*flow.Loop
	guard          *flow.Step
	counter, bound *flow.Value // the guard's difference is their sum
	stride         int64       // of the counter, in that sum
}

func checkBound(c *report.Context, l *flow.Loop) {
	repeats := l.Iterations().Of(flow.Repeat)
	if len(repeats) == 0 {
		return
	}
	for _, guard := range l.Guards(repeats[0]) {
		difference := guard.X.Difference()
		if difference == nil || guard.X.Op == flow.Equal {
			continue
		}
		for t, times := range difference.Terms() {
			least, most, ok := l.Strides(t)
			if l.Counter(t) == nil || !ok || least != most || least == 0 || times*times != 1 || l.Counter(t).Args[0].Op == flow.Element {
				continue
			}
			b := limit{Loop: l, guard: guard, counter: t, stride: times * least, bound: l.Minus(difference, t)}
			if times < 0 {
				b.bound = l.Plus(difference, t)
			}
			if f, ok := b.examine(c); ok {
				c.Report(f)
				return
			}
		}
	}
}

func (b limit) examine(c *report.Context) (report.Finding, bool) {
	f := report.Finding{Level: report.Bugs, Loop: b.Syntax, At: b.guard.At()}
	name := b.Describe(b.counter)
	if b.redrawn() {
		f.Message = fmt.Sprintf("the bound of %s is worked out anew before each iteration, and differs each time; evaluate it once", name)
		f.Related = report.Path{}.At(b.guard.At(), "a bound is drawn, and %s is below it", name).
			At(b.guard.At(), "the next iteration draws another bound")
		f.Level, f.Fix = report.BugIf(c.Exposed()), b.evaluateOnce(c) // any number of items serves most tests
		return f, true
	}
	if w := b.approaches(); w != nil {
		f.Message = fmt.Sprintf("the body moves the bound towards %s while that moves towards it, "+
			"so the loop stops halfway; evaluate the bound once", name)
		f.Related = report.Path{}.Test(b.guard).At(w.At(), "the bound comes nearer").At(b.Syntax.Header(), "%s steps too", name)
		return f, true
	}
	return f, false
}

// redrawn reports whether working the bound out draws a random number, or takes the next item of some input.
func (b limit) redrawn() bool {
	if b.guard.X.Op != flow.AtMost || b.stride < 0 {
		return false
	}
	return b.guard.Any(b.Head(), func(s *flow.Step) bool {
		if s.Node != b.guard.Node {
			return false
		}
		switch s.Kind {
		case flow.Receive:
			return b.bound.DependsOn(s.Y)
		case flow.Call:
			draws := s.X != nil && (s.X.Random() || s.Roles.Has(role.Advances))
			return draws && !isCoin(s.X) && b.bound.DependsOn(s.X) && !s.X.DependsOn(b.counter)
		}
		return b.consumes(s)
	})
}

// isCoin reports whether v is one of two random numbers. Only one test of the counter then depends on a draw.
func isCoin(v *flow.Value) bool {
	return v.Random() && slices.ContainsFunc(v.Args, func(arg *flow.Value) bool { n, ok := arg.Number(); return ok && n == 2 })
}

// consumes reports whether s moves a position on, from which the bound is read: d.pos++ in i < d.uint().
func (b limit) consumes(s *flow.Step) bool {
	if s.Kind != flow.Write || s.Maybe || s.X.Op != flow.Field {
		return false
	}
	position := b.Head().Load(s.X)
	if position == b.Counter(b.counter) || !b.bound.DependsOn(position) {
		return false
	}
	return b.change(s) != 0 && b.bound.Has(func(v *flow.Value) bool { return v.Op == flow.Element })
}
