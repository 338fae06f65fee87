package captured

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/match"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// A kind says what holds a value after the iteration.
type kind uint8

const (
	stored   kind = iota // beside the values of other iterations
	assigned             // in the place of an earlier iteration's value
	sent
	started
	deferred
)

// An escape is a value that outlasts the iteration which ends in path.
type escape struct {
	*flow.Loop
	c          *report.Context
	path, step *flow.Step
	kind       kind
	value      *flow.Value
}

func (e escape) holder() string {
	if e.kind == assigned {
		return e.Describe(e.step.X)
	}
	return [...]string{stored: "what is stored", sent: "what is sent", started: "the goroutine", deferred: "the deferred call"}[e.kind]
}

// escapes returns those of the iteration that ends in p.
func escapes(c *report.Context, l *flow.Loop, p *flow.Step) (list []escape) {
	for _, s := range p.Since(l.Head()) {
		add := func(kind kind, values ...*flow.Value) {
			for _, v := range values {
				if v != nil && !v.IsConstant() && !flow.Flat(v.Type) {
					list = append(list, escape{l, c, p, s, kind, v})
				}
			}
		}
		switch {
		case s.Kind == flow.Send:
			add(sent, s.Y)
		case s.Kind == flow.Go:
			add(started, append(slices.Clip(s.Args), s.Y)...)
		case s.Kind == flow.Defer:
			add(deferred, append(slices.Clip(s.Args), s.Y)...)
		case s.Kind == flow.Write && s.How == 0:
			add(written(l, p, s))
		case s.Kind == flow.Call && !s.Inline:
			for i, arg := range s.Arguments() {
				switch ways := l.Effects.Passed(s.Fn, i); {
				case ways.Has(effect.Started), s.Roles.Has(role.Subtests) && runsInParallel(l, arg):
					add(started, arg)
				case s.Roles.Has(role.Unmarshals):
					// The next record takes the place of this one.
				case ways.Has(effect.Stored) && typeset.All(s.X.Type, types.IsBoolean) && p.IsZero(s.X):
					// It was offered, and refused.
				case ways.Has(effect.Stored) && (s.Args[0] == arg || isOuter(l, s.Args[0])):
					add(stored, arg)
				}
			}
		}
	}
	return list
}

// written returns what the write leaves in a place that outlasts the iteration, or nil.
func written(l *flow.Loop, p, w *flow.Step) (kind, *flow.Value) {
	root := w.X.Root()
	switch {
	case !isOuter(l, w.X) || emptied(l, p, w):
		return 0, nil
	case root.Op == flow.Element && !l.Invariant(p, root.Args[1], nil) && !refillsSlots(l, w):
		return stored, w.Y
	case w.Y.Op == flow.Joined && w.Y.Args[0] == w.Prev.Load(w.X):
		return stored, w.Y
	}
	return assigned, w.Y
}

// refillsSlots reports whether w belongs to an inner loop that sets each element of one slice, and so replaces what the last iteration has put there.
func refillsSlots(l *flow.Loop, w *flow.Step) bool {
	assign, ok := w.Syntax.(*ast.AssignStmt)
	inner := l.Site(w.Node.Stmt).Loop
	if !ok || w.Via != nil || inner == nil || inner == l.Syntax || inner.Range == nil || inner.Range.Key == nil {
		return false
	}
	slot, ok := assign.Lhs[0].(*ast.IndexExpr)
	return ok && match.Equal(l.Func.Func, slot.X, inner.Range.X) && match.Equal(l.Func.Func, slot.Index, inner.Range.Key) && !l.Moves(w.X.Root().Args[0])
}

// emptied reports whether the iteration takes out of the place what the write w puts there, or what it held before.
func emptied(l *flow.Loop, p, w *flow.Step) bool {
	return p.Any(l.Head(), func(s *flow.Step) bool {
		switch {
		case s == w || !s.Touches(w.X) || s.Maybe:
			return false
		case s.How != 0:
			return s.After(w) && s.How&effect.Lowers != 0
		}
		return w.X.Inside(s.X) && s.Y.Op != flow.Joined && (s.After(w) || w.Y.Op == flow.Joined)
	})
}

// isOuter reports whether the place or the container v was there before the iteration.
func isOuter(l *flow.Loop, v *flow.Value) bool {
	switch v = v.Source(); {
	case v.Op == flow.Load && v.From != nil && v.From.After(l.Head()):
		return isOuter(l, v.Earlier())
	case v.Op == flow.Load:
		return true
	case v.Op == flow.Variable && v.Obj != nil:
		return declaredAround(l.Syntax, v.Obj)
	case v.Op == flow.Joined:
		return isOuter(l, v.Args[0])
	}
	return v.Op != flow.Zero && v.Name == "" && !l.Fresh(v)
}

// isFixed reports whether v leads to the same memory in each iteration. A call that is not seen is taken not to replace it.
func (e escape) isFixed(v *flow.Value) bool {
	switch v.Op {
	case flow.Load:
		if v.From != nil && v.From.After(e.Entry()) {
			return v.From.Maybe && e.isFixed(v.Earlier())
		}
		return e.isFixed(v.Args[0])
	case flow.Element:
		return e.isFixed(v.Args[0]) && e.Invariant(e.path, v.Args[1], nil)
	case flow.Field, flow.Target, flow.Address, flow.Part, flow.Cut, flow.Apply:
		return len(v.Args) > 0 && e.isFixed(v.Args[0])
	}
	return !v.IsConstant() && isOuter(e.Loop, v)
}

// runsInParallel reports whether v is a subtest that calls Parallel, and so goes on after Run has returned.
func runsInParallel(l *flow.Loop, v *flow.Value) bool {
	return v.Op == flow.Closure && flow.Calls(l.Info, v.Syntax.(*ast.FuncLit).Body, role.Parallel)
}

// held returns the value and all that it holds, also behind pointers to what the iteration has made, and through calls.
func (e escape) held(value *flow.Value) []*flow.Value {
	list := []*flow.Value{value}
	if value.Op == flow.Joined && e.step.Kind == flow.Write && value.Args[0] == e.step.Prev.Load(e.step.X) {
		list = elements(value.Args[1]) // the list is the holder
	}
	for i := 0; i < len(list); i++ {
		for _, part := range e.parts(list[i]) {
			if !flow.Flat(part.Type) && !part.IsConstant() && !slices.Contains(list, part) {
				list = append(list, part)
			}
		}
	}
	return list
}

// parts returns the values whose memory v shares or leads to, in one step.
func (e escape) parts(v *flow.Value) []*flow.Value {
	switch {
	case v.Op == flow.Record:
		return v.Args
	case v.Op == flow.Made:
		return elements(v)
	case v.Op == flow.Cut:
		return v.Args[:1]
	case v.Op == flow.Joined:
		return append(elements(v.Args[1]), v.Args[0])
	case v.Op == flow.Address && v.Args[0].Op == flow.Variable && !isOuter(e.Loop, v):
		return []*flow.Value{e.step.Load(v.Args[0])}
	case v.Seen() != v && (v.From.After(e.Head()) || v.Seen().Op == flow.Closure):
		return []*flow.Value{v.Earlier()}
	}
	call := v.Source()
	if call.Op != flow.Result || call.Fn == nil || !e.Fresh(call) || call.Roles.Has(role.Copies) {
		return nil
	}
	var parts []*flow.Value
	whole := v == call || v.Op == flow.Part && v.Args[0] == call
	for i, arg := range arguments(call) {
		if i == 0 && call.Roles.Has(role.Aliases) || whole && e.Effects.Passed(call.Fn, i).Has(effect.Returned) {
			parts = append(parts, arg)
		}
	}
	return parts
}

// elements returns what is known to be in the slice v. To append them copies the slice, but not what they refer to.
func elements(v *flow.Value) []*flow.Value {
	switch {
	case v.Op == flow.Made:
		return slices.Clone(v.Args[1:])
	case v.Op == flow.Cut:
		return elements(v.Args[0])
	case v.Op == flow.Joined:
		return append(elements(v.Args[0]), elements(v.Args[1])...)
	case v.Op == flow.Result && v.Roles.Has(role.Aliases):
		return []*flow.Value{v} // bytes.Fields(line)...
	}
	return nil
}

// arguments returns those of the call that gave the result v, without its receiver and the state that it read.
func arguments(v *flow.Value) []*flow.Value {
	args, sig := v.Args, v.Fn.Signature()
	if sig.Recv() != nil && len(args) > 0 {
		args = args[1:]
	}
	return args[:min(len(args), sig.Params().Len())]
}
