package overrun

import (
	"go/ast"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/report"
)

// wrongStart finds an index that is out of range in the very first iteration:
//
//	for i := len(s); i > 0; i-- {
//		use(s[i])
//	}
func (a access) wrongStart() *report.Finding {
	if a.counter == nil {
		return nil
	}
	if first := a.Next(a.Entry(), a.excess); first == nil || !a.Entry().Positive(first) {
		return nil
	}
	for s := range a.Again(a.Entry()).Steps(a.Entry()) {
		if s.Syntax != a.step.Syntax || !slices.ContainsFunc(s.Excesses(), s.Positive) {
			continue
		}
		open := a.Gates(a.Entry(), s).Where(func(t *flow.Step) bool { return !t.Forced && t.Node.Stmt != a.Syntax.Stmt })
		if len(open) > 0 && !open.All(func(t *flow.Step) bool { return t.X.Has(a.isElement) }) {
			return nil // if len(seen) > 0 { use(s[i-1]) }
		}
		if a.isSpared(s) {
			return nil // if n.group != last { groups = append(groups, nil) }; use(groups[len(groups)-1])
		}
		if s.Any(a.Entry(), func(t *flow.Step) bool { return t.Kind == flow.Select }) {
			return nil // the channel may be nil until there is an element
		}
		onData := a.dependsOnData(a.Entry(), s, func(t *flow.Step) bool { return t.Node.Stmt != a.Syntax.Stmt })
		if onData && (a.Vetted(s.X) || !flow.IsText(s.X.Type)) {
			return nil // if n.prev != nil { use(nodes[i-1]) }
		}
		path := report.Path{}.At(a.Syntax.Header(), "the first iteration begins").Branches(a.Entry(), s)
		return a.finding(report.BugIf(!onData || a.takesInput()), path,
			"%s is out of range in the first iteration, which panics; start one further in", a.text())
	}
	return nil
}

// isSpared reports whether another path through the first iteration comes to the same access, and is in range.
func (a access) isSpared(access *flow.Step) bool {
	for s := range a.Again(a.Entry()).Steps(a.Entry()) {
		if s.Syntax == access.Syntax && s.Kind == access.Kind && !slices.ContainsFunc(s.Excesses(), s.Positive) {
			return true
		}
	}
	return false
}

// weakGuard finds an index that a test in the same iteration bounds, but by one too little.
func (a access) weakGuard() *report.Finding {
	guard := a.step.Last(a.Head(), func(s *flow.Step) bool {
		fromBelow := s.Kind == flow.Test && s.X.Op == flow.AtMost && a.Plus(s.X.Args[0], a.excess).IsConstant()
		return s.Bounds(a.excess) && !fromBelow
	})
	if guard == nil || a.step.Any(guard, a.obscures) {
		return nil
	}
	if most, bounded := guard.Prev.Most(a.excess); bounded && most == 1 && (guard.X.Op == flow.Not || a.counter != nil && a.counter.Op == flow.Length) {
		return nil // if len(stack) != 1 { pop }: that a length is at least 0 is no bound of the author's
	}
	if a.isAssertion(guard) {
		return nil // the program stops either way
	}
	possible, certain := true, !a.isComputed()
	if !a.isAimed(guard) && !a.isIdle(guard) {
		possible, certain = a.reachesEnd(guard)
	}
	if !possible {
		return nil
	}
	path := report.Path{}.At(guard.At(), "the last value that gets past this test is taken").Branches(guard, a.step)
	if step := a.secondStep(guard); step != nil {
		return a.finding(report.BugIf(certain), path.At(step.At(), "%s steps on", a.Describe(a.counter)),
			"%s steps again after its bound is tested, so %s can be out of range; test the bound again", a.Describe(a.counter), a.text())
	}
	return a.finding(report.BugIf(certain), path,
		"the test before %s lets it get out of range by one, which panics; test the index that is used", a.text())
}

// isComputed reports whether the function has just worked the sequence out by a call. It then most often knows the length, and a guard is a mere precaution.
func (a access) isComputed() bool { return a.step.X.Op == flow.Result && !a.step.X.Varies() }

// isAssertion reports whether the other outcome of the guard is a panic or an exit.
func (a access) isAssertion(guard *flow.Step) bool {
	return slices.ContainsFunc(a.Iterations().Of(flow.Stop), func(p *flow.Step) bool {
		last := p.Last(a.Head(), func(s *flow.Step) bool { return s.Kind == flow.Test || s.Kind == flow.Index })
		return last != nil && last.Syntax == guard.Syntax && last.Truth != guard.Truth
	})
}

// reachesEnd reports whether the last value that the guard lets pass can come to the access, and whether that is more than a suspicion.
func (a access) reachesEnd(guard *flow.Step) (possible, certain bool) {
	if a.counter == nil || len(a.creeping()) == 0 {
		return false, false // for i := 0; i < len(s); i += 2 { use(s[i], s[i+1]) }
	}
	if guard.Any(a.Head(), a.obscures) {
		return false, false // if i < limit { use(s[i+1]) }
	}
	if a.step.Any(a.Head(), func(s *flow.Step) bool { return len(a.Rivals(s, a.excess)) > 0 }) {
		return false, false // if pending > 0 { use(s[i+1]) }
	}
	varies := func(t *flow.Step) bool { return t.X.Has(a.Carried) || t.X.Has((*flow.Value).Varies) }
	if a.dependsOnData(guard, a.step, func(t *flow.Step) bool { return varies(t) && !t.X.Has(a.isElement) }) {
		return false, false // if i == 0 { use(s[i+1]) }
	}
	second := a.secondStep(guard)
	if a.dependsOnData(guard, a.step, varies) || second != nil && a.dependsOnData(guard, second, varies) {
		return !a.Vetted(a.step.X), a.takesInput() || a.isCheckedElsewhere(guard) // if s[i] == '\\' { i++; use(s[i]) }
	}
	searches := slices.ContainsFunc(a.Iterations().Of(flow.Leave), func(p *flow.Step) bool {
		exit := a.Exit(p)
		return exit != nil && exit.X.Has(a.isElement)
	})
	return !searches || !a.Vetted(a.step.X), true // the search may be known to end sooner
}

// isCheckedElsewhere reports whether another branch tests the bound that this one lacks, so that the author expects the data to end there.
func (a access) isCheckedElsewhere(guard *flow.Step) bool {
	inRange := a.Less(a.excess, a.Number(1))
	for s := range a.Iterations().Steps(guard) {
		if s.Kind == flow.Test && !s.Forced && s.Via == nil && s.X == inRange {
			return true
		}
	}
	return false
}

func (a access) obscures(s *flow.Step) bool { return s.Obscures(a.excess) }

// isAimed reports whether the guard compares this very index with its bound, so that it is plainly there to protect it.
func (a access) isAimed(guard *flow.Step) bool {
	test, ok := guard.Syntax.(*ast.BinaryExpr)
	if !ok || guard.Via != nil || a.step.Kind != flow.Index || guard.X != a.Less(a.excess, a.Number(2)) {
		return false
	}
	for _, operand := range []ast.Expr{test.X, test.Y} {
		if v := guard.Eval(operand); v == a.step.Y && !v.IsConstant() {
			return true
		}
	}
	return false
}

// isIdle reports whether the guard stands in one condition with the access, and can never fail. It was then meant to ask for more.
func (a access) isIdle(guard *flow.Step) bool {
	return guard.Forced && guard.Via == nil && a.step.Via == nil && a.step.Kind == flow.Index &&
		guard.Node.Stmt == a.step.Node.Stmt && !a.step.Prev.Any(guard, func(s *flow.Step) bool { return s.Kind == flow.Index })
}

// dependsOnData reports whether it takes a certain outcome of some wanted test after since to come to s.
// The data may be such that its last element never gives that outcome.
func (a access) dependsOnData(since, s *flow.Step, wanted func(*flow.Step) bool) bool {
	open := func(t *flow.Step) bool { return t.Kind == flow.Test && !t.Forced && !t.ChecksError() && wanted(t) }
	return slices.ContainsFunc(a.Gates(since, s), func(gate *flow.Step) bool {
		return open(gate) || gate.Forced && gate.Any(since, open) // a flag that an earlier test has set
	})
}

// secondStep returns the write that moves the counter between the guard and the access, or nil.
func (a access) secondStep(guard *flow.Step) *flow.Step {
	if a.counter == nil {
		return nil
	}
	return a.step.Last(guard, func(s *flow.Step) bool { return s.Kind == flow.Write && s.X == a.Counter(a.counter).Args[0] })
}

// steppedOver finds a counter that can jump over the one value at which the loop ends:
//
//	for i := 0; i != len(s); i++ {
//		if s[i] == '\\' {
//			i++
//		}
//	}
func (a access) steppedOver() *report.Finding {
	atEnd := a.Equal(a.excess, a.Number(1))
	guard := a.step.Last(a.Head(), func(s *flow.Step) bool { return s.Kind == flow.Test && s.X == a.Not(atEnd) })
	if guard == nil || len(a.creeping()) == 0 || a.Vetted(a.step.X) {
		return nil
	}
	if guard.Prev.Any(a.Head(), func(s *flow.Step) bool { return s.Bounds(a.excess) }) {
		return nil // the next iteration meets that test first
	}
	for _, p := range a.Iterations().Of(flow.Repeat) {
		n, ok := a.Stride(p, a.excess)
		if !ok || n < 2 || p.Any(a.Head(), a.obscures) {
			continue
		}
		if most, ok := p.Most(a.Next(p, a.excess)); ok && most > 1 {
			name := a.Describe(a.counter)
			path := report.Path{}.Branches(guard, p).At(a.Syntax.Header(), "%s has moved by %d, past the end", name, n).Test(guard)
			return a.finding(report.Bugs, path,
				"%s can step over the one value that ends the loop, so %s gets out of range; test with < or >=", name, a.text())
		}
	}
	return nil
}
