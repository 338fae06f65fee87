package captured

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"

	"github.com/loopvet/loopvet/internal/analysis/astinfo"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/edit"
)

// lent finds bytes that a reader only lends until it is used again:
//
//	for sc.Scan() {
//		lines <- sc.Bytes()
//	}
func (e escape) lent(v *flow.Value) (hazard, bool) {
	if e.Recurrence(v) {
		v = e.path.Load(v.Args[0]) // it was read at the end of the previous iteration
	}
	if isInterface(v.Type) && e.kind == assigned {
		return hazard{}, false // previous = token, of which most often only the type matters
	}
	if v.Op == flow.Apply && len(v.Args) == 1 && isInterface(v.Args[0].Type) && isBytes(v.Type) {
		v = v.Args[0] // token.(xml.CharData)
	}
	if v.Op == flow.Part && v.Name == "0" {
		v = v.Args[0]
	}
	if v.Op != flow.Result || !v.Roles.Has(role.Lends|role.Reuses) || !e.isFixed(v.Args[0]) {
		return hazard{}, false
	}
	read := e.nextRead(v)
	if read == nil || v.Roles.Has(role.Reuses) && !e.reusesRecords(v) {
		return hazard{}, false
	}
	call := edit.Brief(v.Syntax.(ast.Expr))
	return hazard{
		overwrite: read, name: "the reader's buffer",
		message: fmt.Sprintf("%s only lends its result until the next read, and %s still refers to it; make a copy", call, e.holder()),
	}, true
}

func isInterface(t types.Type) bool { return t != nil && types.IsInterface(t) }

func isBytes(t types.Type) bool {
	slice, ok := typeset.Core(t).(*types.Slice)
	return ok && typeset.All(slice.Elem(), types.IsUnsigned)
}

// nextRead returns the step of the iteration that lets the lender use its memory again, or nil.
func (e escape) nextRead(lender *flow.Value) *flow.Step {
	recv, reuses := lender.Args[0].Seen(), role.Advances
	if role.TypeName(recv.Type) == "bytes.Buffer" {
		reuses = role.Empties // until then, it only adds to its bytes
	}
	return e.path.Last(e.Head(), func(s *flow.Step) bool {
		if s.Kind != flow.Call || s.Receiver() == nil || s.Receiver().Seen() != recv {
			return false
		}
		return s.Roles.Has(reuses) || s.Fn == lender.Fn && s.Roles.Has(role.Fills)
	})
}

// reusesRecords reports whether the csv.Reader that lends has been told to, anywhere in the package.
func (e escape) reusesRecords(lender *flow.Value) bool {
	method := astinfo.Method(e.Info, lender.Syntax.(*ast.CallExpr))
	if method == nil || e.named(method.X) == nil {
		return false
	}
	tells := func(s *ast.AssignStmt) bool {
		field, ok := s.Lhs[0].(*ast.SelectorExpr)
		if !ok || field.Sel.Name != "ReuseRecord" || e.named(field.X) != e.named(method.X) {
			return false
		}
		value := e.Info.Types[s.Rhs[0]].Value
		return value != nil && constant.BoolVal(value)
	}
	for scope := range e.Info.Scopes {
		if file, ok := scope.(*ast.File); ok {
			for n := range ast.Preorder(file) {
				if s, ok := n.(*ast.AssignStmt); ok && tells(s) {
					return true
				}
			}
		}
	}
	return false
}

// named returns the variable or the field that x names, or nil.
func (e escape) named(x ast.Expr) types.Object {
	switch x := ast.Unparen(x).(type) {
	case *ast.Ident:
		return e.Info.ObjectOf(x)
	case *ast.SelectorExpr:
		return e.Info.ObjectOf(x.Sel)
	}
	return nil
}
