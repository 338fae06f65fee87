package flow

import (
	"go/ast"
	"go/constant"
	"go/types"
	"path"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
)

// call evaluates e, and returns its results. A call without results gives one all the same.
func (m *machine) call(e *ast.CallExpr) []*Value {
	static := m.callSite(e)
	t := static.result
	switch {
	case static.conversion:
		return []*Value{m.convert(m.value(e.Args[0]), m.Info.TypeOf(e.Args[0]), t)}
	case static.builtin != "":
		return []*Value{m.builtin(e, static.builtin)}
	}
	site := m.operands(e, Call)
	if v := m.wellKnown(site, t); v != nil {
		return []*Value{v}
	}
	if h := m.helper(site); h != nil {
		return m.inline(h, site, t)
	}
	v := m.invoke(site, t)
	if m.pkg.stops.get(e, func() bool { return m.fn.Effects.Stops(e) }) {
		m.stop(Stop)
	}
	return m.split(v, t)
}

// operands evaluates the function and the arguments of a call, and returns its step.
func (m *machine) operands(e *ast.CallExpr, kind Kind) Step {
	static := m.callSite(e)
	site := Step{Kind: kind, Syntax: e, Fn: static.fn, Roles: static.roles}
	site.Args = m.pkg.args.take(len(e.Args) + 1)[:0]
	switch {
	case site.Fn == nil:
		if site.Y = m.value(e.Fun); site.Y.Op == Apply {
			site.Fn, site.Roles = site.Y.Fn, role.Of(site.Y.Fn)
		}
	case static.method != nil:
		site.Args = append(site.Args, m.receiver(static.method, static.selection))
	}
	for _, arg := range e.Args {
		if static.spread > 0 {
			site.Args = append(site.Args, m.values(arg, static.spread)...)
		} else {
			site.Args = append(site.Args, m.value(arg))
		}
	}
	site.Args = slices.Clip(site.Args)
	return site
}

// wellKnown returns the result of a library function that can be said in terms of its arguments, or nil.
func (m *machine) wellKnown(site Step, t types.Type) *Value {
	switch {
	case site.Fn == nil:
	case len(site.Args) == 2 && site.Roles.Has(role.Matches) && site.Args[1].Sentinel() != "":
		return m.Equal(site.Args[0], site.Args[1])
	case site.Roles.Has(role.Parent) && site.Args[0].Op == Const:
		return m.Constant(constant.MakeString(path.Dir(constant.StringVal(site.Args[0].Lit))))
	case site.Roles.Has(role.Deletes) && len(site.Args) == 3:
		s := site.Args[0]
		v := m.intern(Value{Op: Joined, Type: t}, m.cut(s, m.Number(0), site.Args[1], t), m.cut(s, site.Args[2], m.Len(s), t))
		m.change(m.element(s.Base(), m.anyIndex(), elem(t)), v, effect.Sets, site.Syntax)
		return v
	}
	return nil
}

// invoke adds a call that is known only by its effects and its roles.
func (m *machine) invoke(site Step, t types.Type) *Value {
	callee := m.effectsOf(site)
	site.Unseen = callee.Has(effect.Outside) && !site.Roles.Has(role.Repeats)
	v := Value{Op: Result, Fn: site.Fn, Roles: site.Roles, Type: t, Syntax: site.Syntax}
	args := append(make([]*Value, 0, 32), site.Args...)
	if site.Fn != nil {
		v.Obj = site.Fn
	} else {
		args = append(args, site.Y)
	}
	if callee.Has(effect.Random) {
		v.Name = random
	}
	if !site.Roles.Has(role.Logs) {
		args = m.inputs(args, site, callee)
	}
	if v.varies = site.Unseen || callee.Has(effect.Varies|effect.Random); v.varies {
		v.Args = slices.Clone(args)
		site.X = m.unique(v)
	} else {
		if (is[*types.Pointer](t) || is[*types.Map](t)) && !slices.ContainsFunc(args, func(arg *Value) bool { return !arg.IsConstant() }) {
			args = append(args, m.Number(int64(site.Syntax.Pos()))) // each list.New() makes its own
		}
		site.X = m.intern(v, args...)
	}
	m.checkNil(site, callee)
	m.add(site)
	m.outputs(site, callee)
	return site.X
}

const random = "random"

// Random reports whether v is a call that draws a random number.
func (v *Value) Random() bool { return v.Op == Result && v.Name == random }

// effectsOf returns what the callee does.
func (m *machine) effectsOf(site Step) summary {
	if site.Fn != nil {
		if set, params := m.fn.Effects.Summary(site.Fn); set != nil {
			return summary{*set, params, site.Args}
		}
	} else if m.isOwnClosure(site.Y) {
		return summary{Set: m.Effects.Of(site.Y.Syntax.(*ast.FuncLit).Body)}
	}
	return summary{Set: effect.Set{Flags: effect.Opaque | effect.Outside}}
}

// isOwnClosure reports whether v is a closure whose variables are the function's. One that a helper has returned keeps state of its own.
func (m *machine) isOwnClosure(v *Value) bool {
	return v.Op == Closure && m.fn.Vars == m.Vars && !slices.ContainsFunc(m.outlined, func(h *helper) bool {
		return h.Vars != m.Vars && loop.Holds(h.Node, v.Syntax.Pos())
	})
}

// inputs appends the state that a call reads.
func (m *machine) inputs(state []*Value, site Step, callee summary) []*Value {
	if !callee.Has(effect.Opaque) {
		return m.reads(state, callee, nil)
	}
	for _, arg := range site.Args {
		if arg != site.Receiver() && site.Roles.Has(role.Fills) && is[*types.Slice](arg.Type) {
			continue // it is only written
		}
		if refers(arg.Type) && !arg.IsConstant() {
			state = append(state, m.load(m.Content(arg)))
		}
		if arg.Op == Record { // encode(message{body: p}) reads what p points to
			for held := range arg.Held() {
				if is[*types.Pointer](held.Type) && !held.IsConstant() {
					state = append(state, m.load(m.Content(held)))
				}
			}
		}
	}
	return state
}

// checkNil notes that the callee follows a pointer that is nil.
func (m *machine) checkNil(site Step, callee summary) {
	if callee.Has(effect.TestsNil) {
		return
	}
	for i, arg := range site.Args[:min(len(site.Args), len(callee.params))] {
		follows := func(l effect.Loc) bool { return l.Var == callee.params[i] && !l.Direct() }
		if is[*types.Pointer](arg.Type) && m.cur.IsZero(arg) && slices.ContainsFunc(callee.Reads, follows) {
			m.notNil(arg, site.Syntax)
		}
	}
}

// outputs notes what a call changes.
func (m *machine) outputs(site Step, callee summary) {
	at, recv := site.Syntax, site.Receiver()
	switch {
	case site.Roles.Has(role.Prints):
		m.change(m.Content(site.Args[0]), site.X, raises, at)
		return
	case site.Roles.Has(role.Logs | role.Peeks):
		return
	case site.Roles.Has(role.Seeks) && len(site.Args) == 3 && site.Args[2].IsZero():
		m.change(m.Content(recv), m.apply(sought, nil, site.Args[1]), effect.Sets, at)
		return
	case site.Roles.Has(role.Waits):
		m.expose(sharedPlaces, site.X, at)
	}
	places := m.written(callee, nil)
	if site.Unseen {
		m.expose(exposedPlaces, site.X, at)
		if site.Y != nil {
			m.mayChangeBehind(site.Y, site.X, at)
		}
	}
	for i, arg := range site.Args {
		decoded := m.fn.Effects.Passed(site.Fn, i-len(site.Args)+len(site.Arguments())).Has(effect.Decoded)
		switch {
		case decoded, arg != recv && site.Roles.Has(role.Fills) && is[*types.Slice](arg.Type):
			m.change(m.Content(arg), site.X, effect.Sets, at)
		case arg == recv && site.Unseen && site.Roles.Has(role.Advances) && len(places) == 0:
			m.change(m.Content(arg), site.X, effect.Follows, at)
		case site.Unseen, arg.Op == Closure, callee.Has(effect.Opaque) && arg.Op == Address && arg != recv:
			m.mayChangeBehind(arg, site.X, at)
		}
	}
	for _, w := range places {
		m.change(w.place, site.X, w.how, at)
	}
	if site.Roles.Has(role.Opens) && !site.X.varies && is[*types.Pointer](site.X.Type) {
		// The same call gives an equal cursor, but not the one that has been used since.
		m.change(m.Content(site.X), site.X, effect.Sets, at)
	}
}

// sought names the state of a file after a seek from its start.
const sought = "seek"

// Rereads reports whether v is a call that reads from a file at a position which the path has set.
func (v *Value) Rereads() bool {
	return v.Op == Result && slices.ContainsFunc(v.Args, func(state *Value) bool {
		return state.From != nil && state.From.Y.Op == Apply && state.From.Y.Name == sought
	})
}

// mayChangeBehind notes that cause, which is given v, could write all that v leads to.
func (m *machine) mayChangeBehind(v, cause *Value, at ast.Node) {
	for held := range v.Held() {
		switch {
		case m.isOwnClosure(held):
			for _, w := range m.written(summary{Set: m.Effects.Of(held.Syntax.(*ast.FuncLit).Body)}, held.Syntax) {
				m.change(w.place, cause, w.how, at)
			}
		case held.Op != Record && held.Op != Cut && !is[*types.Signature](held.Type):
			m.mayChange(m.Content(held), cause, at)
		}
	}
}
