package flow

import (
	"go/ast"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
)

// These say where a path rests on something that flow takes for granted.

// Aliased reports whether a call in the iteration that ends in p writes memory which
// could be what the iteration tests, under another name. Flow takes the two to differ.
func (l *Loop) Aliased(p *Step) bool {
	var calls effect.Set
	isOld := func(arg *Value) bool {
		return !Flat(arg.Type) && !arg.IsConstant() && (arg.Op == Load || !l.Fresh(arg.Source()))
	}
	for s := range p.Back(l.Head()) {
		call, isCall := s.Syntax.(*ast.CallExpr)
		if s.Kind == Call && isCall && s.Via == nil && !s.Inline && s.Fn != nil && s.Roles == 0 && slices.ContainsFunc(s.Args, isOld) {
			calls.Writes = append(calls.Writes, l.Effects.OfCallee(call).Writes...)
		}
	}
	calls.Writes = slices.DeleteFunc(calls.Writes, func(w effect.Write) bool { return w.How == effect.Spare || w.Global != "" })
	return calls.Affects(effect.Set{Reads: l.Tested(p).Reads})
}

// Tested returns the effects of all the tests in the iteration that ends in p.
func (l *Loop) Tested(p *Step) effect.Set {
	var tests []ast.Node
	for s := range p.Back(l.Head()) {
		if s.Kind == Test && s.Node.Syntax != nil {
			tests = append(tests, s.Node.Syntax)
		}
	}
	return l.Effects.Of(tests...)
}

// Squeezed reports whether the iteration that ends in p needs a moving value to lie between two limits that the
// loop does not move, and that are no constants. Whoever set those may have left no room between them.
func (l *Loop) Squeezed(p *Step) bool {
	var bounds []*Value
	for s := range p.Back(l.Head()) {
		if s.Kind == Test && !s.Forced && s.X.Op == AtMost && l.Moves(s.X) {
			bounds = append(bounds, s.X.Args[0])
		}
	}
	for i, a := range bounds {
		for _, b := range bounds[:i] {
			gap := l.Plus(a, b)
			if gap.Op == Sum && len(gap.Args) == 2 && !slices.ContainsFunc(gap.Args, l.Recurrence) && gap.Times(gap.Args[0]) == -gap.Times(gap.Args[1]) &&
				!slices.ContainsFunc(gap.Args, func(limit *Value) bool { return limit.Op != Load }) {
				return true
			}
		}
	}
	return false
}

// Retraces reports whether the iteration that ends in p replaces no error that it has tested, so that the next can go the same way.
func (l *Loop) Retraces(p *Step) bool {
	return !p.Any(l.Head(), func(test *Step) bool {
		return test.Kind == Test && test.X.Involves(func(v *Value) bool {
			return l.Recurrence(v) && v.Args[0].Op != Content && v.IsError() && !p.same(p.Load(v.Args[0]), v)
		})
	})
}
