package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
)

// A Func holds what has been worked out about one function.
type Func struct {
	*loop.Func

	pkg       *Package
	values    map[uint64]*Value
	made      int
	variables map[types.Object]*Value
	numbers   map[int64]*Value
	known     map[ast.Stmt]*Step
	loops     map[*loop.Loop]*Loop
	cycles    map[*loop.Loop]*cycle
	outlined  []*helper // those that have been asked for
	ranks     map[*loop.Node]int
	steps     int // taken so far
	limit     int // on steps
	literals  []ast.Node
	prover    prover
	marks     int // see [Paths.Steps]
}

// Of returns the flow of values through fn, of which nothing is worked out yet. All functions of one package can share pkg.
func Of(fn *loop.Func, pkg *Package) *Func {
	return &Func{
		pkg:       pkg,
		limit:     maxWork,
		Func:      fn,
		values:    map[uint64]*Value{},
		variables: map[types.Object]*Value{},
		numbers:   map[int64]*Value{},
		known:     map[ast.Stmt]*Step{},
		loops:     map[*loop.Loop]*Loop{},
		cycles:    map[*loop.Loop]*cycle{},
	}
}

// A Loop answers questions about one loop.
type Loop struct {
	*Func
	Syntax *loop.Loop

	entry, head *Step
	carrier     *Value // the cause of all that earlier iterations have changed
	iterations  Paths
	following   Paths
}

// Loop returns the flow of values through l.
func (f *Func) Loop(l *loop.Loop) *Loop {
	if f.loops[l] == nil {
		f.loops[l] = &Loop{Func: f, Syntax: l}
	}
	return f.loops[l]
}

// Entry returns the path that comes to the loop's head for the first time.
func (l *Loop) Entry() *Step {
	if l.entry == nil {
		m := l.before(l.Syntax.Stmt).machine()
		if m.exec(l.Syntax.Init); l.Syntax.Range != nil {
			m.startRange(l.Syntax.Range)
		}
		l.entry = m.cur
	}
	return l.entry
}

// Head returns the path that comes to the head after any number of iterations.
// A place that those may have changed holds a [Loop.Carried] value.
func (l *Loop) Head() *Step {
	if l.head == nil {
		m := l.Entry().machine()
		l.carrier = m.anyIteration(l.Syntax, true)
		l.head = m.add(Step{Kind: Head, Loop: l.Syntax, Syntax: l.Syntax.Header()})
	}
	return l.head
}

// Iterations returns the paths from [Loop.Head] through one iteration.
func (l *Loop) Iterations() Paths {
	if l.iterations == nil {
		l.iterations = l.iterate(Paths{l.Head()}, nil)
	}
	return l.iterations
}

// Following returns the paths through the iteration that follows one of [Loop.Iterations].
func (l *Loop) Following() Paths {
	if l.following == nil {
		l.following = l.Again(l.Iterations().Of(Repeat)...)
	}
	return l.following
}

// Again returns the paths through one more iteration, after paths that stand at the head.
func (l *Loop) Again(paths ...*Step) Paths { return l.iterate(paths, nil) }

// Replay returns the paths that take the same branches as the iteration which
// ends in p, but as the first iteration or after a real one. If there is none,
// p rests on a state that the loop never has at its head.
func (l *Loop) Replay(p *Step) Paths {
	route := map[*loop.Node]uint8{}
	for s := range p.Back(l.Start(p)) {
		if s.Kind == Test && s.edge >= 0 {
			route[s.Node] |= 1 << s.edge
		}
	}
	others := l.Iterations().Of(Repeat).Where(func(q *Step) bool { return q != p })
	return append(l.iterate(Paths{l.Entry()}, route), l.iterate(others, route)...)
}

func (l *Loop) iterate(starts Paths, route map[*loop.Node]uint8) Paths {
	head := l.Graph().Loop(l.Syntax).Head
	w := &walk{Func: l.Func, within: l.Syntax, until: head, route: route, budget: maxSteps, ends: Paths{}}
	for _, s := range starts {
		if s != l.head {
			s = s.machine().add(Step{Kind: Head, Loop: l.Syntax, Syntax: l.Syntax.Header()})
		}
		w.arrive(position{step: s}, head.Succs[0])
	}
	return w.run()
}

// Onward follows paths that have left a loop, for a short way: to the end of
// the function, or until they come to the given node, which they then Repeat.
func (f *Func) Onward(paths Paths, until *loop.Node) Paths {
	w := &walk{Func: f, until: until, budget: maxSteps / 3}
	for _, p := range paths {
		w.arrive(position{step: p}, p.Node)
	}
	return w.run()
}

// Start returns the step at which the last iteration on the path p began.
func (l *Loop) Start(p *Step) *Step {
	return p.Last(nil, func(s *Step) bool { return s.Kind == Head && s.Loop == l.Syntax })
}

// Carried reports whether v is what a place holds at [Loop.Head], and earlier iterations may have changed.
func (l *Loop) Carried(v *Value) bool {
	return v.Op == Load && len(v.Args) > 1 && v.Args[1] == l.carrier
}

// Recurrence reports whether v is carried, and the loop is seen to write its place.
func (l *Loop) Recurrence(v *Value) bool { return l.Carried(v) && !v.From.Maybe }

// Recurrences returns the values at [Loop.Head] of the places that the loop is seen to write.
func (l *Loop) Recurrences() (list []*Value) {
	for _, w := range l.Head().Since(l.Entry()) {
		if w.Kind == Write && !w.Maybe {
			list = append(list, l.Head().Load(w.X))
		}
	}
	return slices.DeleteFunc(list, func(v *Value) bool { return !l.Recurrence(v) })
}

// Fresh reports whether v, which is not made by an operator, came into being in an iteration.
func (l *Loop) Fresh(v *Value) bool { return v.id > l.carrier.id }

// Cycles reports whether the next iteration can be reached from n.
func (l *Loop) Cycles(n *loop.Node) bool { return l.cycleOf(l.Func.Func, l.Syntax).nodes[n] }

// Repeated returns the effects of the part of the loop from which the next iteration can be reached.
func (l *Loop) Repeated() effect.Set { return l.cycleOf(l.Func.Func, l.Syntax).effects }

// Guards returns the tests of the last iteration on p whose other outcome leaves the loop, in order.
func (l *Loop) Guards(p *Step) []*Step {
	return l.tests(p, func(n *loop.Node, edge int) bool { return l.Cycles(n.Succs[edge]) && l.leaves(n, 1-edge) })
}

// leaves reports whether an edge leads out of the loop, or on to further parts of the loop's condition, which can.
func (l *Loop) leaves(n *loop.Node, edge int) bool {
	return !l.Cycles(n.Succs[edge]) || n.Stmt == l.Syntax.Stmt && n.Succs[edge].Kind == loop.Test
}

// Exit returns the test by which p is bound to leave the loop, or nil.
func (l *Loop) Exit(p *Step) *Step {
	tests := l.tests(p, func(n *loop.Node, edge int) bool { return l.Cycles(n) && !l.Cycles(n.Succs[edge]) })
	for _, s := range slices.Backward(tests) {
		if s.X.Op != Const {
			return s
		}
	}
	return nil
}

// tests returns those of the last iteration on p that are made at a wanted edge, or in a helper on its behalf.
func (l *Loop) tests(p *Step, wanted func(n *loop.Node, edge int) bool) (list []*Step) {
	var at *loop.Node
	for s := range p.Back(l.Start(p)) {
		if s.Kind != Test {
			continue
		}
		if s.edge >= 0 {
			if at = s.Node; !wanted(at, s.edge) {
				at = nil
			}
		}
		if s.Node == at {
			list = append(list, s)
		}
	}
	slices.Reverse(list)
	return list
}

// Next returns what the integer v, a sum as of [Loop.Head], has become at p. It
// returns nil if a term of v is neither carried, nor the length of something carried, nor invariant.
func (l *Loop) Next(p *Step, v *Value) *Value {
	next := linear{k: v.linear().k}
	for t, times := range v.Terms() {
		switch {
		case l.Carried(t):
			t = p.Load(t.Args[0])
		case t.Op == Length && l.Carried(t.Args[0]):
			t = l.Len(p.Load(t.Args[0].Args[0]))
		case !l.Invariant(p, t, nil):
			return nil
		}
		next = next.plus(times, t.linear())
	}
	return l.fromLinear(next)
}

// Stride returns by how much the integer v changes in the iteration that ends in p, if that is a constant.
func (l *Loop) Stride(p *Step, v *Value) (int64, bool) {
	next := l.Next(p, v)
	if next == nil {
		return 0, false
	}
	return l.Minus(next, v).Number()
}

// Invariant reports whether v, computed in the iteration that ends in p, would be the same in the next.
//
// If trust is not nil, a call for which it holds is taken to give the same
// answer for the same operands, and to change only what it is seen to.
func (l *Loop) Invariant(p *Step, v *Value, trust func(call *Value) bool) bool {
	trusted := func(v *Value) bool { return trust != nil && v.Op == Result && trust(v) }
	var varies func(*Value) (found, descend bool)
	varies = func(part *Value) (found, descend bool) {
		if part.Op != Load {
			return part.varies && l.Fresh(part) && !trusted(part), !part.varies || l.Fresh(part)
		}
		if from := part.From; from != nil && from.After(l.Head()) && (!from.Maybe || !trusted(from.Y)) {
			return from.Maybe, true
		}
		place := part.Args[0]
		if !l.Fresh(part) && l.Head().Load(place) != part {
			return false, false // it was read before the loop, and has been kept since
		}
		if source := place.Source(); source.Roles.Has(role.Buffers) && l.Fresh(source) {
			return false, true // the next iteration makes a new reader
		}
		changed := p.Any(l.Head(), func(w *Step) bool { return w.Touches(place) && (!w.Maybe || !trusted(w.Y)) })
		return changed && !p.same(p.Load(place), part) || place.Search(varies), false
	}
	return !v.Search(varies)
}

// same reports whether a and b are known to be equal after s.
func (s *Step) same(a, b *Value) bool {
	if a.Op == Joined || a.Op == Cut || a.Op == Record {
		return a == b
	}
	return s.Holds(s.f.Equal(a, b))
}
