package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/match"
)

// Local returns the function's variable that the place is, or is a field of,
// or nil. What a variable was declared to point to counts as that variable.
func (f *Func) Local(place *Value) *local.Var {
	root := place.Root()
	switch {
	case root.Op != Variable:
		return nil
	case root.Obj != nil:
		return f.Vars.Var(root.Obj)
	case root.Syntax == nil || root.Name != "":
		return nil
	}
	n := f.Graph().At(root.Syntax.Pos())
	if n == nil {
		return nil
	}
	a, _ := match.AsAssignment(n.Stmt)
	if i := slices.IndexFunc(a.Rhs, func(e ast.Expr) bool { return e == root.Syntax }); i >= 0 && a.Declares {
		if v := f.Vars.Named(a.Lhs[i]); v != nil && v.Stable() {
			return v
		}
	}
	return nil
}

// Private reports whether the place belongs to a variable of this function, and can be reached by no other way.
func (f *Func) Private(place *Value) bool {
	v := f.Local(place)
	switch {
	case v == nil || !f.Owns(v) || v.Shared():
		return false
	case place.Root().Obj != nil:
		return true
	}
	return !slices.ContainsFunc(v.Refs[1:], func(ref local.Ref) bool { return f.Selected(ref) == "" })
}

// HandedOut reports whether, before the loop, the function has put a pointer that leads to the place
// into another object: by a literal, an assignment to a field, or a call such as NewEncoder(&buf).
func (l *Loop) HandedOut(place *Value) bool {
	leads := func(v *Value) bool {
		for held := range v.Held() {
			if is[*types.Pointer](held.Type) && place.Behind(held) {
				return true
			}
		}
		return false
	}
	return l.Entry().Any(nil, func(s *Step) bool {
		switch {
		case s.Kind == Write && s.How == 0:
			return (s.X.Op == Field || s.Y.Op == Record) && leads(s.Y)
		case s.Kind == Call && !s.Inline && s.X != nil:
			return slices.ContainsFunc(s.Arguments(), leads) && slices.ContainsFunc(s.Results(), func(v *Value) bool {
				return refers(v.Type) && !v.IsError()
			})
		}
		return false
	})
}

// Selected returns the field that a mention of a variable selects, or "".
func (f *Func) Selected(ref local.Ref) (name string) {
	if n := f.Graph().At(ref.Node.Pos()); n != nil {
		for inner := range ast.Preorder(n.Syntax) {
			if e, ok := inner.(*ast.SelectorExpr); ok && e.X == ref.Node {
				if sel := f.Info.Selections[e]; sel != nil && sel.Kind() == types.FieldVal {
					return e.Sel.Name
				}
			}
		}
	}
	return ""
}

// Mentions returns the mentions of the place's variable that may concern the place: not those of other fields.
func (f *Func) Mentions(place *Value) (refs []local.Ref) {
	v := f.Local(place)
	if v == nil {
		return nil
	}
	for place.Op == Field && place.Args[0].Op == Field {
		place = place.Args[0]
	}
	for _, ref := range v.Refs {
		if place.Op != Field || slices.Contains([]string{"", place.Name}, f.Selected(ref)) {
			refs = append(refs, ref)
		}
	}
	return refs
}

// ReadAfter reports whether what the place holds when l is left may yet be read.
// That is so for any place that is not the function's own.
func (f *Func) ReadAfter(l *loop.Loop, place *Value) bool {
	v := f.Local(place)
	if v == nil || !f.Owns(v) || v.Obj.Kind() == types.ResultVar {
		return true
	}
	if place.Op == Variable && place.Obj != nil && !v.Captured {
		return f.Graph().Read(v, f.Graph().Loop(l).After)
	}
	return slices.ContainsFunc(f.Mentions(place), func(ref local.Ref) bool {
		return ref.Node.Pos() >= l.Stmt.End() || ref.Node.Pos() < l.Stmt.Pos() && f.inLiteral(ref.Node)
	})
}

// Describe returns the place as the source would spell it, for a message.
func (f *Func) Describe(place *Value) string {
	switch place.Op {
	case Field:
		return f.Describe(place.Args[0]) + "." + place.Name
	case Element:
		return f.Describe(place.Args[0]) + "[…]"
	case Load, Target, Address, Content, Cut, Joined, Length:
		return f.Describe(place.Args[0])
	case Variable:
		if place.Obj != nil {
			return place.Obj.Name()
		}
		if v := f.Local(place); v != nil {
			return v.Name()
		}
	}
	if e, ok := place.Syntax.(ast.Expr); ok {
		return types.ExprString(e)
	}
	return "the value"
}

// MayStayZero reports whether e is an integer variable, or a field of one, that may be 0 when l starts,
// and that l does not assign by name. It is a cheap test before [Loop.StaysAt].
func MayStayZero(fn *loop.Func, l *loop.Loop, e ast.Expr) bool {
	field, isField := e.(*ast.SelectorExpr)
	v := fn.Vars.Named(e)
	if isField {
		v = fn.Vars.Named(field.X)
	}
	if v == nil || v.Obj.Kind() != types.LocalVar || loop.Holds(l.Body, v.Obj.Pos()) || !isField && (loop.Changes(l.Body, v) || loop.Changes(l.Post, v)) {
		return false
	}
	if l.Range != nil && loop.Holds(l.Header(), v.Obj.Pos()) {
		return false
	}
	switch first := v.Init.(type) {
	case nil, *ast.CompositeLit, *ast.UnaryExpr:
	case *ast.BasicLit:
		return first.Value == "0"
	case *ast.CallExpr:
		if !fn.Info.Types[first.Fun].IsType() && types.ExprString(first.Fun) != "new" {
			return false
		}
	default:
		return false
	}
	writes := func(w effect.Write) bool { return w.Var == v.Obj && w.Field() == field.Sel.Name }
	return isInteger(fn.Info.TypeOf(e)) && (!isField || !slices.ContainsFunc(fn.Effects.Of(l.Body, l.Post).Writes, writes))
}

// StaysAt returns the constant that e holds in every iteration, if e is a variable of the function's own, or a field of one; or nil.
func (l *Loop) StaysAt(e ast.Expr) *Value {
	switch e.(type) {
	case *ast.Ident, *ast.SelectorExpr:
		if v := l.Head().Eval(e); l.Info.Types[e].Addressable() && v.IsConstant() && l.Private(l.Head().Place(e)) {
			return v
		}
	}
	return nil
}
