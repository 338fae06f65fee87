package flow

import (
	"go/ast"
	"go/types"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
)

const (
	raises = effect.Raises
	lowers = effect.Lowers
)

// convert returns v, which has the type from, as a to.
func (m *machine) convert(v *Value, from, to types.Type) *Value {
	switch {
	case isInteger(from) && isInteger(to):
		if v.Op == Length && keepsValue(types.Typ[types.Uint32], to) || keepsValue(from, to) {
			return v
		}
	case types.IsInterface(to), v.Op == Zero, sameType(typeset.Core(from), typeset.Core(to)):
		return v
	case isString(from) && typeset.All(elem(to), types.IsUnsigned):
		return m.apply(copied, to, v)
	case isString(to) && typeset.All(elem(from), types.IsInteger):
		return m.apply(copied, to, v, m.load(m.Content(v)))
	}
	return m.apply(m.nameOf(to), to, v)
}

var sizes = types.SizesFor("gc", "amd64")

// keepsValue reports whether converting between two integer types gives the same number for any likely index or length.
func keepsValue(from, to types.Type) bool {
	a, b := typeset.Core(from), typeset.Core(to)
	if a == nil || b == nil || typeset.All(a, types.IsUntyped) {
		return false
	}
	if typeset.All(b, types.IsUnsigned) && !typeset.All(a, types.IsUnsigned) {
		return false // uint(i) < uint(n) also tests that i is not negative
	}
	return sizes.Sizeof(b) >= min(sizes.Sizeof(a), 4)
}

// builtin evaluates a call of a built-in function.
func (m *machine) builtin(e *ast.CallExpr, name string) *Value {
	t := m.Info.TypeOf(e)
	var args []*Value
	for _, arg := range e.Args {
		if !m.Info.Types[arg].IsType() {
			args = append(args, m.value(arg))
		}
	}
	switch {
	case name == "new" && len(args) == 0:
		return m.allocate(m.zero(elem(t)), elem(t), e)
	case name == "make" && (len(args) == 0 || !is[*types.Slice](t)):
		return m.made(t, e, m.Number(0))
	case len(args) == 0 || is[*types.Tuple](m.Info.TypeOf(e.Args[0])):
		return m.unknown(t, e, args...)
	}
	switch name {
	case "new":
		return m.allocate(args[0], elem(t), e)
	case "make":
		return m.made(t, e, args[0])
	case "len":
		return m.length(args[0], m.Info.TypeOf(e.Args[0]), e)
	case "append":
		return m.join(e, args)
	case "panic":
		m.stop(Stop)
	case "copy", "clear", "delete", "close":
		v := m.intern(Value{Op: Result, Name: name, Type: t, Syntax: e}, args...)
		m.add(Step{Kind: Call, X: v, Args: args, Syntax: e})
		how := lowers
		if name == "copy" {
			how = effect.Sets
		}
		m.change(m.Content(args[0]), v, how, e)
		return v
	}
	return m.apply(name, t, args...)
}

func (m *machine) length(v *Value, t types.Type, at ast.Node) *Value {
	switch {
	case is[*types.Map](t):
		v = m.load(m.Content(v))
	case is[*types.Chan](t):
		v = m.unknown(nil, at, m.load(m.Content(v)))
	}
	return m.Len(v)
}

func (m *machine) join(e *ast.CallExpr, args []*Value) *Value {
	t, more := m.Info.TypeOf(e), args[len(args)-1]
	switch {
	case !e.Ellipsis.IsValid():
		more = m.made(t, e, m.Number(int64(len(args)-1)), args[1:]...)
	case !refers(elem(t)) && more.Base() != args[0].Base():
		more = m.apply(copied, nil, more) // the result holds copies of the elements, and not the slice
	}
	v := m.intern(Value{Op: Joined, Type: t}, args[0], more)
	if args[0].Op == Cut { // it overwrites what follows the cut
		m.change(m.element(args[0].Base(), m.anyIndex(), elem(t)), v, effect.Sets, e)
	}
	return v
}

// anyIndex stands for an index that is not known.
func (f *Func) anyIndex() *Value { return f.apply("any", intType) }

// communicate notes a send or a receive, after which other goroutines may have changed anything shared.
func (m *machine) communicate(channel, cause *Value, how effect.How, at ast.Node) {
	m.expose(sharedPlaces, cause, at)
	m.change(m.Content(channel), cause, how, at)
}
