// Package endless finds a loop whose intended exit cannot fire.
package endless

import (
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/report"
)

// Rule is statefulcond/endless. It asks: once the thing that should end the loop has happened, does the loop go on?
var Rule = report.Rule{Name: "endless", Level: report.Bugs, Check: check}

// A form is one way for an exit to fail, with a cheap test for the loops that it may apply to.
type form struct {
	applies func(*report.Context, *loop.Loop) bool
	examine func(*report.Context, *flow.Loop) (report.Finding, bool)
}

var forms = []form{
	{hasClauseBreak, lostBreak},
	{receives, closedChannel},
	{calls(role.Sticks | role.Streams), repeatedError},
	{calls(role.Streams), passedEOF},
	{testsUnchanged, idleLimit},
	{mayStepAway, wrongStep},
	{scales, stuckAtZero},
	{calls(role.Parent), stuckAtRoot},
	{opensInCondition, freshIterator},
}

func check(c *report.Context) {
	for _, l := range c.Loops {
		for _, form := range forms {
			if !form.applies(c, l) {
				continue
			}
			if f, ok := form.examine(c, c.Flow(l)); ok {
				f.Loop = l
				c.Report(f)
				break
			}
		}
	}
}

func calls(roles role.Set) func(*report.Context, *loop.Loop) bool {
	return func(c *report.Context, l *loop.Loop) bool {
		return !flow.Steady(c.Func, l) && flow.Calls(c.Info, l.Stmt, roles)
	}
}

// settled reports whether the iteration that ends in p changes nothing that could end the loop.
// Tests of the source, whose answer is known to repeat, are left aside.
func settled(l *flow.Loop, p *flow.Step, source *flow.Value) bool {
	return !slices.ContainsFunc(l.Guards(p), func(guard *flow.Step) bool {
		return !guard.X.DependsOn(source) && !l.Invariant(p, guard.X, nil)
	})
}

// through returns the iterations that take the step s.
func through(l *flow.Loop, s *flow.Step) flow.Paths {
	return l.Iterations().Where(func(p *flow.Step) bool { return p.Any(s.Prev, func(t *flow.Step) bool { return t == s }) })
}

// normalEnds returns the iterations that leave the loop without a failure.
func normalEnds(l *flow.Loop) flow.Paths {
	return l.Iterations().Of(flow.Leave).Where(func(p *flow.Step) bool { return !p.Fails() })
}

// isChoice reports whether the path could have gone another way at s.
func isChoice(s *flow.Step) bool { return s.Kind == flow.Select || s.Kind == flow.Test && !s.Forced }

// foundEOF returns the error that the test has found to be io.EOF, or nil.
func foundEOF(s *flow.Step) *flow.Value {
	if err, with := s.Compared(); err != nil && with.Sentinel() == "io.EOF" && s.X.Op == flow.Equal {
		return err
	}
	return nil
}
