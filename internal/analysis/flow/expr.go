package flow

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"

	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
)

// value evaluates e.
func (m *machine) value(e ast.Expr) *Value {
	if id, ok := e.(*ast.Ident); ok {
		if v, ok := m.Info.Uses[id].(*types.Var); ok && v.Kind() != types.PackageVar {
			return m.load(m.Variable(v)) // the commonest case, with one look-up
		}
	}
	tv := m.Info.Types[e]
	switch {
	case tv.Value != nil:
		return m.Constant(tv.Value)
	case tv.IsNil():
		return m.zero(errorType)
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return m.value(e.X)
	case *ast.Ident:
		return m.named(e)
	case *ast.SelectorExpr:
		return m.selector(e)
	case *ast.IndexExpr:
		return m.indexed(e)
	case *ast.StarExpr:
		return m.load(m.place(e))
	case *ast.CallExpr:
		return m.call(e)[0]
	case *ast.UnaryExpr:
		return m.unary(e)
	case *ast.BinaryExpr:
		if e.Op == token.LAND || e.Op == token.LOR {
			return m.logical(e)
		}
		return m.binary(e.Op, m.value(e.X), m.value(e.Y), m.Info.TypeOf(e.X), tv.Type)
	case *ast.SliceExpr:
		return m.slice(e)
	case *ast.TypeAssertExpr:
		return m.apply("."+types.ExprString(e.Type), m.Info.TypeOf(e.Type), m.value(e.X))
	case *ast.CompositeLit:
		return m.composite(e)
	case *ast.FuncLit:
		return m.intern(Value{Op: Closure, Syntax: e, Type: tv.Type})
	}
	return m.unknown(tv.Type, e)
}

// values evaluates an expression that gives n results.
func (m *machine) values(e ast.Expr, n int) []*Value {
	e = ast.Unparen(e)
	if call, ok := e.(*ast.CallExpr); ok {
		if results := m.call(call); len(results) == n {
			return results
		}
		return slices.Repeat([]*Value{m.unknown(nil, e)}, n)
	}
	v := m.value(e)
	return []*Value{v, m.apply(found, types.Typ[types.Bool], v)}
}

// found names the second result of a lookup, an assertion or a receive.
const found = "ok"

// Found returns the condition that the lookup, assertion or receive which gave v succeeded.
func (f *Func) Found(v *Value) *Value { return f.apply(found, types.Typ[types.Bool], v) }

// split returns the results that the call v gives, which have the type t.
func (m *machine) split(v *Value, t types.Type) []*Value {
	tuple, ok := t.(*types.Tuple)
	if !ok || tuple.Len() == 0 {
		return []*Value{v}
	}
	list := make([]*Value, tuple.Len())
	for i := range list {
		list[i] = m.part(v, strconv.Itoa(i), tuple.At(i).Type())
	}
	return list
}

// Results returns what a call that is not run in line gives.
func (s *Step) Results() []*Value {
	if s.Kind != Call || s.X == nil {
		return nil
	}
	return s.machine().split(s.X, s.X.Type)
}

// typeOf returns the type of e's first result.
func (m *machine) typeOf(e ast.Expr) types.Type {
	t := m.Info.TypeOf(e)
	if tuple, ok := t.(*types.Tuple); ok && tuple.Len() > 0 {
		return tuple.At(0).Type()
	}
	return t
}

func (m *machine) named(id *ast.Ident) *Value {
	switch obj := m.Info.ObjectOf(id).(type) {
	case *types.Var:
		if obj.Kind() == types.PackageVar && IsError(obj.Type()) {
			return m.intern(Value{Op: Apply, Obj: obj, Type: obj.Type()})
		}
		return m.load(m.Variable(obj))
	case *types.Func:
		return m.intern(Value{Op: Apply, Obj: obj, Fn: obj})
	}
	return m.unknown(m.Info.TypeOf(id), id)
}

func (m *machine) selector(e *ast.SelectorExpr) *Value {
	switch sel := m.Info.Selections[e]; {
	case sel == nil:
		return m.named(e.Sel)
	case sel.Kind() == types.FieldVal:
		return m.load(m.place(e))
	case sel.Kind() == types.MethodVal: // it holds its receiver, as a struct would
		return m.intern(Value{Op: Record, Obj: sel.Obj(), Type: sel.Type()}, m.receiver(e, sel))
	}
	return m.unknown(m.Info.TypeOf(e), e)
}

// place evaluates what is needed to find e. Anything else than a variable or a part of one gets a temporary.
func (m *machine) place(e ast.Expr) *Value {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return m.place(e.X)
	case *ast.Ident:
		if v, ok := m.Info.ObjectOf(e).(*types.Var); ok {
			return m.Variable(v)
		}
	case *ast.SelectorExpr:
		if sel := m.Info.Selections[e]; sel == nil {
			return m.place(e.Sel)
		} else if sel.Kind() == types.FieldVal {
			return m.fields(e.X, sel.Index(), e)
		}
	case *ast.StarExpr:
		return m.deref(m.value(e.X), e)
	case *ast.IndexExpr:
		if t := m.Info.TypeOf(e.X); elem(t) != nil {
			sequence, index := m.sequence(e.X), m.value(e.Index)
			if !is[*types.Map](t) {
				m.index(sequence, index, e)
			}
			return m.element(sequence, index, m.typeOf(e))
		}
	}
	temporary := m.hidden(e, "temporary", m.Info.TypeOf(e))
	m.write(temporary, m.value(e), e)
	return temporary
}

// fields follows the numbered fields from x, through pointers too.
func (m *machine) fields(x ast.Expr, path []int, at ast.Node) *Value {
	t := m.Info.TypeOf(x)
	var place *Value
	if is[*types.Pointer](t) && len(path) > 0 {
		place, t = m.deref(m.value(x), at), elem(t)
	} else {
		place = m.place(x)
	}
	for _, i := range path {
		if is[*types.Pointer](t) {
			place, t = m.deref(m.load(place), at), elem(t)
		}
		structure, ok := typeset.Core(t).(*types.Struct)
		if !ok {
			return m.Target(m.unknown(nil, at))
		}
		t = structure.Field(i).Type()
		place = m.field(place, structure.Field(i).Name(), t)
	}
	return place
}

// receiver returns what the method that e selects gets as its receiver.
func (m *machine) receiver(e *ast.SelectorExpr, sel *types.Selection) *Value {
	path := sel.Index()[:len(sel.Index())-1]
	recv := sel.Obj().(*types.Func).Signature().Recv()
	wants := recv != nil && is[*types.Pointer](recv.Type())
	var v *Value
	if t := m.Info.TypeOf(e.X); len(path) == 0 && (!wants || is[*types.Pointer](t)) {
		v = m.value(e.X)
	} else if place := m.fields(e.X, path, e); wants && !is[*types.Pointer](place.Type) {
		return m.Address(place)
	} else {
		v = m.load(place)
	}
	switch {
	case recv != nil && types.IsInterface(recv.Type()):
		m.notNil(v, e)
	case !wants && is[*types.Pointer](v.Type):
		return m.load(m.deref(v, e))
	}
	return v
}

func (m *machine) deref(pointer *Value, at ast.Node) *Value {
	m.notNil(pointer, at)
	return m.Target(pointer)
}

func (m *machine) notNil(v *Value, at ast.Node) {
	if v.Op == Address {
		return
	}
	isNil := m.Equal(v, m.zero(errorType))
	if m.cur.Holds(isNil) {
		m.add(Step{Kind: Deref, X: v, Syntax: at})
	}
	m.require(m.Not(isNil))
}

// sequence evaluates what is indexed or sliced. An array is known by its address.
func (m *machine) sequence(e ast.Expr) *Value {
	if is[*types.Array](m.Info.TypeOf(e)) {
		return m.Address(m.place(e))
	}
	return m.value(e)
}

func (m *machine) indexed(e *ast.IndexExpr) *Value {
	t := m.Info.TypeOf(e.X)
	switch {
	case elem(t) != nil:
		return m.load(m.place(e))
	case isString(t):
		text, index := m.value(e.X), m.value(e.Index)
		m.index(text, index, e)
		return m.changed(m.element(text, index, m.typeOf(e)), nil)
	case m.Info.Types[e.Index].IsType():
		return m.value(e.X)
	}
	return m.unknown(m.typeOf(e), e, m.value(e.X), m.value(e.Index))
}

func (m *machine) index(sequence, index *Value, at ast.Expr) {
	length := m.Len(sequence)
	m.add(Step{Kind: Index, X: sequence, Y: index, Args: []*Value{length}, Syntax: at})
	m.require(m.Less(index, length))
	m.require(m.Not(m.Less(index, m.Number(0))))
}

func (m *machine) slice(e *ast.SliceExpr) *Value {
	whole := m.sequence(e.X)
	low, high := m.Number(0), m.Len(whole)
	if e.Low != nil {
		low = m.value(e.Low)
	}
	if e.High != nil {
		high = m.value(e.High)
	}
	m.add(Step{Kind: Slice, X: whole, Args: []*Value{low, high, m.Len(whole)}, Syntax: e})
	m.require(m.Not(m.Less(high, low)))
	if e.Max != nil && m.value(e.Max).IsZero() { // s[:0:0] shares nothing
		return m.made(m.Info.TypeOf(e), e, m.Number(0))
	}
	return m.cut(whole, low, high, m.Info.TypeOf(e))
}

func (f *Func) cut(whole, low, high *Value, t types.Type) *Value {
	if whole.Op == Cut {
		whole, low, high = whole.Args[0], f.Plus(whole.Args[1], low), f.Plus(whole.Args[1], high)
	}
	if low.IsZero() && high == f.Len(whole) && !is[*types.Pointer](whole.Type) {
		return whole
	}
	return f.intern(Value{Op: Cut, Type: t}, whole, low, high)
}

func (m *machine) unary(e *ast.UnaryExpr) *Value {
	t := m.typeOf(e)
	switch e.Op {
	case token.AND:
		if _, literal := ast.Unparen(e.X).(*ast.CompositeLit); literal {
			return m.allocate(m.value(e.X), elem(t), e)
		}
		return m.Address(m.place(e.X))
	case token.NOT:
		return m.Not(m.value(e.X))
	case token.SUB:
		return m.binary(token.SUB, m.Number(0), m.value(e.X), t, t)
	case token.ARROW:
		return m.receive(m.value(e.X), e)
	}
	return m.apply(e.Op.String(), t, m.value(e.X))
}

func (m *machine) receive(channel *Value, at ast.Node) *Value {
	v := m.unknown(elem(channel.Type), at, channel)
	m.add(Step{Kind: Receive, X: channel, Y: v, Syntax: at})
	m.communicate(channel, v, lowers, at)
	if channel.Roles.Has(role.Cancelled) {
		m.know(m.Not(m.Found(v))) // nothing is ever sent on it
	}
	return v
}

// allocate returns a pointer to a new place that holds v.
func (m *machine) allocate(v *Value, t types.Type, at ast.Node) *Value {
	place := m.unique(Value{Op: Variable, Type: t, Syntax: at, Args: []*Value{v}})
	m.write(place, v, at)
	return m.Address(place)
}

func (m *machine) made(t types.Type, at ast.Node, length *Value, elements ...*Value) *Value {
	return m.unique(Value{Op: Made, Type: t, Syntax: at, Args: append([]*Value{length}, elements...)})
}

func (m *machine) logical(e *ast.BinaryExpr) *Value {
	x := m.value(e.X)
	if m.script != nil {
		if truth := m.branch(x, e.X); truth == (e.Op == token.LOR) {
			return m.truth(truth)
		}
		return m.value(e.Y)
	}
	// The right operand may not be evaluated, so what it establishes is not known.
	facts := m.cur.facts
	y := m.value(e.Y)
	m.add(Step{Kind: Start}).facts = facts
	return m.apply(e.Op.String(), m.Info.TypeOf(e), x, y)
}

// maxElements is how many elements of a literal are looked at. Tables of test cases have thousands.
const maxElements = 16

func (m *machine) composite(e *ast.CompositeLit) *Value {
	t := m.Info.TypeOf(e)
	if is[*types.Pointer](t) { // {…} for &T{…}
		return m.allocate(m.unknown(elem(t), e), elem(t), e)
	}
	if fields := m.fieldsOf(t); fields != nil {
		return m.structure(e, t, fields)
	}
	length, elements := m.Number(int64(len(e.Elts))), []*Value(nil)
	for _, element := range e.Elts[:min(len(e.Elts), maxElements)] {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			length, element = m.unknown(intType, e), pair.Value
		}
		if _, nested := element.(*ast.CompositeLit); !nested || len(e.Elts) == 1 {
			elements = append(elements, m.value(element))
		}
	}
	if len(e.Elts) == 0 && !is[*types.Slice](t) && !is[*types.Map](t) {
		return m.zero(t)
	}
	return m.made(t, e, length, elements...)
}

func (m *machine) structure(e *ast.CompositeLit, t types.Type, fields []*types.Var) *Value {
	args := make([]*Value, len(fields))
	for i, field := range fields {
		args[i] = m.zero(field.Type())
	}
	for i, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			key, _ := pair.Key.(*ast.Ident)
			i = slices.IndexFunc(fields, func(field *types.Var) bool { return key != nil && field.Name() == key.Name })
			element = pair.Value
		}
		if i < 0 { // a promoted field
			return m.unknown(t, e, m.value(element))
		}
		args[i] = m.value(element)
	}
	return m.record(t, args)
}
