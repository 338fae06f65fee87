package overrun

import (
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// unbounded finds a loop that steps a cursor until the data stops it, although
// the code around it shows that the data can end first:
//
//	for i < len(s) {
//		for s[i] == ' ' {
//			i++
//		}
//	}
func (a access) unbounded(c *report.Context) *report.Finding {
	passing := a.creeping().Where(func(p *flow.Step) bool { return p.Any(a.Head(), func(s *flow.Step) bool { return s == a.step }) })
	if len(passing) == 0 || a.testsCursor(passing[0]) {
		return nil
	}
	guards, name := flow.Paths(a.Guards(passing[0])), a.Describe(a.counter)
	goesOn := func(path report.Path) report.Path {
		return path.At(a.Syntax.Header(), "every element up to the end lets this loop go on")
	}
	onData := guards.Where(func(s *flow.Step) bool { return a.looksAtData(s, passing[0]) || a.waitsForMark(s, passing[0]) })
	outer := a.outerBound(slices.ContainsFunc(guards, func(s *flow.Step) bool { return len(a.Rivals(s, a.excess)) > 0 }))
	if outer != nil && len(onData) > 0 && !slices.ContainsFunc(onData, a.awaitsSentinel) && !a.Vetted(a.step.X) {
		f := a.finding(report.BugIf(a.takesInput() || !a.isEncoded(onData) && !a.awaitsCloser(onData)), goesOn(report.Path{}.Test(outer)),
			"only the outer loop keeps %s in range, so this loop can run off the end; test the bound here too", name)
		f.Fix = a.repair(c, outer)
		return f
	}
	late := guards.Where(func(s *flow.Step) bool { return isFutile(a.Loop, s, a.excess) })
	if len(late) == 0 && len(onData) > 0 {
		late = a.testsAfter()
	}
	if len(late) == 0 {
		return nil
	}
	// The test may be a mere precaution, if the data is the program's own.
	f := a.finding(report.BugIf(!a.IsState(a.step.X)), goesOn(nil),
		"%s panics at the end, before %s is tested for that; test the bound first", a.text(), name)
	f.Related = report.Path(f.Related).At(late[0].At(), "this test comes too late")
	return f
}

// looksAtData reports whether the guard tests an element, or a variable into which the iteration p copies the next one.
func (a access) looksAtData(guard, p *flow.Step) bool {
	return guard.X.Has(func(v *flow.Value) bool {
		return a.isElement(v) || a.Recurrence(v) && v != a.Counter(a.counter) && p.Load(v.Args[0]).Has(a.isElement)
	})
}

// waitsForMark reports whether the guard tests a variable that only certain elements change, and p does not: a depth, or a flag.
func (a access) waitsForMark(guard, p *flow.Step) bool {
	waits := guard.X.Involves(func(v *flow.Value) bool { return a.Recurrence(v) && v != a.Counter(a.counter) })
	steady := len(a.Rivals(guard, a.excess)) == len(a.Iterations().Of(flow.Repeat))
	return waits && !steady && p.Any(a.Head(), func(s *flow.Step) bool { return s.Kind == flow.Test && s.X.Has(a.isElement) })
}

// isEncoded reports whether each element says if another follows, as in a varint: it is taken before it is tested.
// Whoever wrote such data has most likely finished it.
func (a access) isEncoded(guards flow.Paths) bool {
	cursor := a.Counter(a.counter)
	return guards.All(func(s *flow.Step) bool { return s.Load(cursor.Args[0]) != cursor && s.X.Has(elementAt(a.step.Y)) })
}

// awaitsCloser reports whether the loop goes on until one certain element, such as a closing
// delimiter, in data that the function's callers may have checked for it.
func (a access) awaitsCloser(guards flow.Paths) bool {
	return guards.All(func(s *flow.Step) bool {
		cond, holds := s.X.Bare()
		return cond.Op == flow.Equal && !holds
	}) && a.Vouched()
}

func elementAt(i *flow.Value) func(*flow.Value) bool {
	return func(v *flow.Value) bool { return v.Op == flow.Element && v.Args[1] == i }
}

// testsCursor reports whether the loop looks at the cursor itself, or at a flag that p sets from it.
func (a access) testsCursor(p *flow.Step) bool {
	isCursor := func(v *flow.Value) bool { return v == a.counter }
	follows := func(v *flow.Value) bool {
		return isCursor(v) || a.Recurrence(v) && v != a.Counter(a.counter) && p.Load(v.Args[0]).Involves(isCursor)
	}
	for s := range a.Iterations().Steps(a.Head()) {
		if s.Kind == flow.Test && !s.Forced && s.X.Involves(follows) {
			return true
		}
	}
	return false
}

// isFutile reports whether s asks if an index is at the end, although it has just been used, and so cannot be.
func isFutile(l *flow.Loop, s *flow.Step, excess *flow.Value) bool {
	one := l.Number(1)
	return s.Kind == flow.Test && s.Forced && s.Via == nil && (s.X == l.Less(excess, one) || s.X == l.Not(l.Equal(excess, one)))
}

// testsAfter returns the tests after the loop that ask whether it has come to the end.
func (a access) testsAfter() (tests flow.Paths) {
	cursor := a.Counter(a.counter)
	stopped := a.Iterations().Of(flow.Leave).Where(func(p *flow.Step) bool { return p.Load(cursor.Args[0]) == cursor })
	until := a.Graph().Loop(a.Syntax).Head
	for _, p := range stopped[:min(len(stopped), 1)] {
		for s := range a.Onward(flow.Paths{p}, until).Steps(p) {
			// The condition of another loop is there for its own later iterations.
			if isFutile(a.Loop, s, a.excess) && a.LoopOf(s.Node.Stmt) == nil && !s.Any(p, isHead) {
				tests = append(tests, s)
			}
		}
	}
	return tests
}

func isHead(s *flow.Step) bool { return s.Kind == flow.Head }

// awaitsSentinel reports whether the guard goes on until an element that the data is known to hold: a pivot, a member or a NUL.
func (a access) awaitsSentinel(guard *flow.Step) bool {
	cond, holds := guard.X.Bare()
	operands := cond.Args
	if difference := cond.Difference(); difference != nil {
		if difference.Op == flow.Load && a.isElement(difference.Args[0]) {
			return cond.Op == flow.Equal && !holds && typeset.All(difference.Type, types.IsUnsigned) // s[i] != 0
		}
		operands = difference.Args
	}
	chosen := slices.ContainsFunc(operands, func(v *flow.Value) bool { return !v.IsConstant() && !a.Moves(v) && isData(v) })
	return chosen && (cond.Op != flow.Equal || !holds)
}

// isData reports whether v is no function, and no table of a package.
func isData(v *flow.Value) bool {
	_, function := typeset.Core(v.Type).(*types.Signature)
	return !function && !v.Global()
}

// outerBound returns a test in a loop around this one that keeps the cursor from this end, or nil.
// With exact, it must be the very bound that this loop lacks.
func (a access) outerBound(exact bool) *flow.Step {
	first := a.Next(a.Entry(), a.excess)
	if first == nil || a.Syntax.Outer == nil {
		return nil
	}
	bound := a.Entry().Last(nil, func(s *flow.Step) bool {
		if s.Kind != flow.Test || s.X.Difference() == nil {
			return false
		}
		outer := a.Syntax.Outer
		for outer != nil && !loop.Holds(outer.Stmt, s.At().Pos()) {
			outer = outer.Outer
		}
		switch {
		case outer == nil:
			return false
		case s.Bounds(first):
			most, ok := s.Most(first) // for i < len(s)-1 leaves an element to spare, which may be a sentinel
			return ok && most >= 0 || s.X == a.Not(a.Equal(first, a.Number(1)))
		}
		return !exact && s.X.Op == flow.AtMost && limitsCursor(a.Func.Loop(outer), s.X.Args[0], first)
	})
	outer := a.Func.Loop(a.Syntax.Outer)
	isTally := func(v *flow.Value) bool { return outer.Recurrence(v) && !first.DependsOn(v) && !bound.X.DependsOn(v) }
	testsTally := func(s *flow.Step) bool { return s.Kind == flow.Test && s.X.Op == flow.AtMost && s.X.Involves(isTally) }
	if bound == nil || a.Entry().Any(bound, testsTally) {
		return nil // if seen < total { for counts[i] == 0 { i++ } }: the author knows that more is to come
	}
	return bound
}

// limitsCursor reports whether difference <= 0 compares a cursor of the outer loop with the end that excess
// measures from, or with another cursor, and leaves nothing to spare.
func limitsCursor(outer *flow.Loop, difference, excess *flow.Value) (shared bool) {
	rest := difference
	for t, times := range difference.Terms() {
		switch {
		case times*times != 1:
			return false
		case times*excess.Times(t) > 0:
			shared = shared || outer.Counter(t) != nil // a second cursor over the same data may trail the first
		case !outer.Recurrence(t):
			return false // i < len(s)-width
		}
		if times > 0 {
			rest = outer.Minus(rest, t)
		} else {
			rest = outer.Plus(rest, t)
		}
	}
	spare, _ := rest.Number()
	return shared && spare <= 1
}
