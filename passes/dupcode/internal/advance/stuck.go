package advance

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
)

// isStuck reports whether the iteration that ends in p changes nothing that it tests.
func isStuck(l *flow.Loop, p *flow.Step) bool {
	it := iteration{l, p, l.Guards(p), p.Any(l.Head(), (*flow.Step).Waits)}
	if it.waits && !slices.ContainsFunc(it.guards, func(guard *flow.Step) bool { return l.Moves(guard.X) }) {
		return false // a poll, and no walk: another goroutine, or time, is meant to change things
	}
	return !p.Any(l.Head(), it.mayDiffer)
}

// An iteration is a path from the head of a loop back to it.
type iteration struct {
	*flow.Loop
	path   *flow.Step
	guards []*flow.Step
	waits  bool
}

// mayDiffer reports whether s is a choice that the next iteration may make in another way.
func (it iteration) mayDiffer(s *flow.Step) bool {
	switch {
	case s.Kind == flow.Select:
		return !it.onlyChoice(s)
	case s.Kind != flow.Test, it.succeeded(s):
		return false
	case !s.Forced && s.X.Has(asksOfConstant):
		return true // unicode.IsLetter(eof): this is not shown to be the outcome at all
	case s.X.Has(it.takenOff):
		return true
	case s.X.Has(it.readsNothing):
		return true // a read that returns neither data nor an error breaks its contract
	}
	trust := func(call *flow.Value) bool { return it.sameAnswer(call, s) }
	return !it.Invariant(it.path, s.X, trust) || s.X.Has(it.assigned) || s.X.Has(it.refilled) || !it.Moves(s.X) && s.X.Has(it.calledBack)
}

// asksOfConstant reports whether v is a call that is given only constants, so that it has one answer, which is not known.
func asksOfConstant(v *flow.Value) bool {
	if v.Op != flow.Result || v.Fn == nil || v.Fn.Signature().Recv() != nil || v.Varies() {
		return false
	}
	args := v.Args[:min(len(v.Args), v.Fn.Signature().Params().Len())]
	return len(args) > 0 && !slices.ContainsFunc(args, func(arg *flow.Value) bool { return !arg.IsConstant() })
}

// takenOff reports whether v looks at the next item, and the iteration gives that item a command, as in entry.Remove().
func (it iteration) takenOff(v *flow.Value) bool {
	return v.Roles.Has(role.Peeks) && it.path.Any(it.Head(), func(s *flow.Step) bool {
		return s.Acts() && s.Receiver() != nil && s.Receiver().Source() == v && (s.X.Type == nil || s.X.IsError() || s.Fn.Signature().Results().Len() == 0)
	})
}

// readsNothing reports whether v is the number of bytes that a read has given, and is zero on this path.
func (it iteration) readsNothing(v *flow.Value) bool {
	return v.Op == flow.Part && v.Name == "0" && v.Args[0].Roles.Has(role.Fills) && it.path.Holds(it.Less(v, it.Number(1)))
}

// assigned reports whether the iteration computes a new value for v, which only the tests on this path make equal to the old.
func (it iteration) assigned(v *flow.Value) bool {
	if !it.Recurrence(v) || v.Args[0].Op == flow.Content || v.Args[0].Op == flow.Element {
		return false
	}
	next := it.path.Load(v.Args[0])
	return next != v && !next.IsConstant() && (next.From == nil || !next.From.Maybe)
}

// calledBack reports whether v is a field that the loop leaves to a call to change:
// a function value may be a method of its owner, and another field may point back to it.
func (it iteration) calledBack(v *flow.Value) bool {
	if v.Op != flow.Load || v.Args[0].Op != flow.Field || it.Private(v.Args[0]) {
		return false
	}
	owner := v.Args[0].Owner()
	if owner == nil {
		return false
	}
	return it.path.Any(it.Head(), func(s *flow.Step) bool {
		return s.Acts() && (s.Fn == nil || s.Receiver() != nil && s.Receiver().Owner() == owner)
	})
}

// refilled reports whether v is an element whose index the iteration gives to an unknown function, which may then replace it.
func (it iteration) refilled(v *flow.Value) bool {
	if v.Op != flow.Load || v.Args[0].Op != flow.Element {
		return false
	}
	return it.path.Any(it.Head(), func(s *flow.Step) bool {
		return s.Acts() && (s.Fn == nil || isAbstract(s.Fn)) && slices.Contains(s.Args, v.Args[0].Args[1])
	})
}

// onlyChoice reports whether every other clause of the select leaves the loop, as a test for cancellation does.
func (it iteration) onlyChoice(s *flow.Step) bool {
	others := slices.DeleteFunc(slices.Clone(s.Node.Succs), func(n *loop.Node) bool { return !it.Cycles(n) })
	return len(others) == 1 && s.Syntax.(*ast.CommClause).Comm == nil
}

// succeeded reports whether the test finds that a call of this iteration has not failed. A failure is no way to make progress.
func (it iteration) succeeded(test *flow.Step) bool {
	err, _ := test.Compared()
	if err == nil || !isNew(it.Loop, err) || test.IsSet(err) {
		return false
	}
	// A loop that reads until its input fails has no other cursor than that input.
	awaited := func(s *flow.Step) bool { e, with := s.Compared(); return e == err && with.Sentinel() != "" }
	if it.path.Any(it.Head(), awaited) {
		return false
	}
	read := err.Source()
	return !it.Advances(test, read) || read.Rereads()
}

// sameAnswer reports whether a call that cannot be seen into is a question about the current item, which has one answer.
func (it iteration) sameAnswer(call *flow.Value, test *flow.Step) bool {
	switch {
	case call.Fn == nil || call.Random() || call.Roles.Has(role.Clock|role.Waits):
		return false
	case call.Rereads(), it.parses(call):
		return true
	case call.Roles.Has(role.Advances), it.waits:
		return false
	case test.ChecksError():
		return false // a retry
	case call.Type == nil || flow.IsError(call.Type) || call.Fn.Signature().Results().Len() == 0:
		return call.Roles.Has(role.Logs) // a command, such as fix(n)
	}
	sig, abstract := call.Fn.Signature(), isAbstract(call.Fn)
	switch {
	case slices.Contains(it.guards, test):
		return sig.Params().Len() == 0 && it.counts(test) // i < t.NumField()
	case abstract && sig.Params().Len() > 0:
		// A server may answer differently, but an empty page stays empty.
		return it.Moves(call) && test.X.Has(func(v *flow.Value) bool { return v.Op == flow.Length })
	case !abstract && sig.Params().Len() == 0:
		return false // a getter whose body is not plain takes a lock, or is atomic: the loop polls it
	}
	return it.Moves(call)
}

// isAbstract reports whether fn is a method of an interface.
func isAbstract(fn *types.Func) bool {
	recv := fn.Signature().Recv()
	return recv != nil && types.IsInterface(recv.Type())
}

// parses reports whether the call reads from a reader that this iteration has made over bytes in memory.
func (it iteration) parses(call *flow.Value) bool {
	return slices.ContainsFunc(call.Args, func(reader *flow.Value) bool {
		return reader.Roles.Has(role.Buffers) && it.Fresh(reader)
	})
}

// counts reports whether the test compares a counter with something.
func (it iteration) counts(test *flow.Step) bool {
	if difference := test.X.Difference(); difference != nil {
		for t := range difference.Terms() {
			if it.Counter(t) != nil {
				return true
			}
		}
	}
	return false
}
