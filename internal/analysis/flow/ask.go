package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
)

// Moves reports whether v depends on something that the loop is seen to change from one iteration to the next.
func (l *Loop) Moves(v *Value) bool { return v.Has(l.Recurrence) }

// Counter returns the recurrence that the term t of a sum is, or is the length of; or nil.
func (l *Loop) Counter(t *Value) *Value {
	if t.Op == Length {
		t = t.Args[0]
	}
	if l.Recurrence(t) {
		return t
	}
	return nil
}

// Strides returns the least and the greatest change of the integer v over
// the iterations that repeat, if it is a constant in each.
func (l *Loop) Strides(v *Value) (least, most int64, ok bool) {
	for i, p := range l.Iterations().Of(Repeat) {
		n, known := l.Stride(p, v)
		if !known {
			return 0, 0, false
		}
		if i == 0 {
			least, most, ok = n, n, true
		}
		least, most = min(least, n), max(most, n)
	}
	return least, most, ok
}

// Compared returns the error that a test compares with nil or with a sentinel, and that other operand; or nil.
func (s *Step) Compared() (err, with *Value) {
	if s.Kind != Test {
		return nil, nil
	}
	cond, _ := s.X.Bare()
	if cond.Op != Equal {
		return nil, nil
	}
	err, with = cond.Args[0], cond.Args[1]
	if err.Sentinel() != "" {
		err, with = with, err
	}
	if !err.IsError() {
		return nil, nil
	}
	return err, with
}

// ChecksError reports whether the test is about an error.
func (s *Step) ChecksError() bool {
	err, _ := s.Compared()
	return err != nil
}

// Fails reports whether the path ends by returning an error that is not nil, or by stopping.
func (s *Step) Fails() bool {
	if s.Kind == Stop {
		return true
	}
	ret := s.Returned()
	return ret != nil && slices.ContainsFunc(ret.Args, func(v *Value) bool { return v.IsError() && s.IsSet(v) })
}

// Returned returns the return statement that the path ends with, or nil.
func (s *Step) Returned() *Step {
	if s.Kind == Leave && s.Prev.Kind == Return {
		return s.Prev
	}
	return nil
}

// Consumes reports whether the call is given a reader that outlasts the iteration, and so moves on through its input.
func (l *Loop) Consumes(call *Step) bool {
	return slices.ContainsFunc(call.Arguments(), func(arg *Value) bool { return isReader(arg.Type) && (arg.Op == Load || !l.Fresh(arg)) })
}

// Advances reports whether the call that gave v, in the iteration that leads to s, moves on through its input.
func (l *Loop) Advances(s *Step, v *Value) bool {
	return v.Roles.Has(role.Advances) || s.Any(l.Head(), func(call *Step) bool { return call.Kind == Call && call.X == v && l.Consumes(call) })
}

func isReader(t types.Type) bool {
	if t == nil {
		return false
	}
	member, _, _ := types.LookupFieldOrMethod(t, true, nil, "Read")
	method, ok := member.(*types.Func)
	return ok && role.Of(method).Has(role.Fills)
}

// Matches reports whether a test has found that something which changes is equal to a key,
// which is the same in every iteration. A search for a key most often has one result at most.
func (l *Loop) Matches(test *Step) bool {
	if test.Kind != Test || test.Forced {
		return false
	}
	var operands []*Value
	switch cond := test.X; {
	case cond.Op == Equal && cond.Difference() != nil:
		for t := range cond.Args[0].Terms() {
			operands = append(operands, t)
		}
	case cond.Op == Equal:
		operands = cond.Args
	case cond.Op == Result && cond.Fn != nil:
		operands = cond.Args[:min(len(cond.Args), 2)]
	}
	key := func(v *Value) bool { return !l.Moves(v) && !v.IsZero() }
	return len(operands) == 2 && slices.ContainsFunc(operands, l.Moves) && slices.ContainsFunc(operands, key)
}

// Calls reports whether n, outside any function literal, calls a function with one of the roles.
func Calls(info *types.Info, n ast.Node, roles role.Set) bool {
	return Contains(n, func(call *ast.CallExpr) bool {
		fn, _ := typeutil.Callee(info, call).(*types.Func)
		return role.Of(fn).Has(roles)
	})
}

// Contains reports whether n, outside any function literal, holds a wanted node of the type T.
// Rules use it to pass over the loops that are not worth a walk.
func Contains[T ast.Node](n ast.Node, wanted func(T) bool) (found bool) {
	if n == nil {
		return false
	}
	ast.Inspect(n, func(n ast.Node) bool {
		if t, ok := n.(T); ok && !found {
			found = wanted(t)
		}
		switch n.(type) {
		case *ast.FuncLit, *ast.Ident, *ast.BasicLit:
			return false
		}
		return !found
	})
	return found
}

// Steady reports whether l is a range loop, or one whose post statement steps
// a variable that the condition tests, and that the body leaves alone.
func Steady(fn *loop.Func, l *loop.Loop) bool {
	if l.Post == nil || l.Cond == nil {
		return l.Range != nil
	}
	return slices.ContainsFunc(fn.Vars.In(l.Post), func(ref local.Ref) bool {
		return ref.Use&local.Write != 0 && loop.Mentions(l.Cond, ref.Var) && !loop.Changes(l.Body, ref.Var)
	})
}

// IsTimer reports whether the channel v delivers times.
func IsTimer(v *Value) bool { return elem(v.Type) != nil && role.TypeName(elem(v.Type)) == "time.Time" }

// Flat reports whether a copy of a t shares nothing with the original.
func Flat(t types.Type) bool {
	switch t := typeset.Core(t).(type) {
	case *types.Array:
		return Flat(t.Elem())
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(t.Fields()), func(field *types.Var) bool { return !Flat(field.Type()) })
	}
	return typeset.All(t, types.IsConstType)
}

// IsStdin reports whether obj, which may be nil, is os.Stdin.
func IsStdin(obj types.Object) bool {
	return obj != nil && obj.Name() == "Stdin" && obj.Pkg().Path() == "os"
}

// IsPointer reports whether v is a pointer, or a place that holds one.
func (v *Value) IsPointer() bool { return is[*types.Pointer](v.Type) }
