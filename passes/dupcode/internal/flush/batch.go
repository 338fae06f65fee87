package flush

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/report"
)

// checkLastBatch finds a loop that hands on what it has gathered only at some of its iterations:
//
//	for _, x := range xs {
//		if batch = append(batch, x); len(batch) == 100 {
//			write(batch)
//			batch = nil
//		}
//	}
func checkLastBatch(c *report.Context, l *flow.Loop) {
	for _, b := range stores(l) {
		flush, why := b.flush()
		if flush == nil || b.readLater() || b.endsInSentinel() {
			continue
		}
		add, exit := b.leftOver(why)
		if add == nil {
			continue
		}
		what := "what " + l.Describe(b.place) + " holds"
		if b.kind == stretch {
			what = "the piece that starts at " + l.Describe(b.place)
		}
		end := loop.Range{From: l.Syntax.Body.Rbrace, To: l.Syntax.Body.End()}
		c.Report(report.Finding{
			Level: report.BugIf((why != atMark || b.copies(flush)) && !b.flushesOnSignal()), Loop: l.Syntax, At: flush.At(),
			Message: fmt.Sprintf("this runs only %s, so %s when the loop ends is lost; flush after the loop too", why, what),
			Related: report.Path{}.At(add.At(), "an item is gathered, and not flushed yet").Test(exit).
				At(end, "nothing reads %s from here on", l.Describe(b.place)),
		})
		return
	}
}

// A trigger is what makes a loop flush.
type trigger string

const (
	whenFull trigger = "when enough has been gathered"
	atNext   trigger = "when the next group begins"
	atMark   trigger = "at a mark in the input" // the mark may be a terminator, after which nothing is left
)

// flush returns a step that hands the items on before the store is emptied, and what leads to it; or nil.
func (b store) flush() (flush *flow.Step, why trigger) {
	repeats := b.Iterations().Of(flow.Repeat)
	keeping := repeats.Where(func(p *flow.Step) bool { return !p.Any(b.Head(), b.empties) && b.added(p) != nil })
	if len(keeping) == 0 {
		return nil, ""
	}
	routine := map[ast.Node]bool{}
	for s := range keeping.Steps(b.Head()) {
		routine[s.Syntax] = routine[s.Syntax] || b.handsOn(s)
	}
	for _, p := range repeats {
		reset := p.Last(b.Head(), b.empties)
		if reset == nil {
			continue
		}
		use := reset.Last(b.Head(), b.handsOn)
		switch {
		case use == nil || routine[use.Syntax]: // a window or a stack, which is looked at in every iteration
		case b.takesFront(use): // frames are cut from a stream, and what is left is a part of one
		case use.Any(b.Head(), func(s *flow.Step) bool { return b.isFull(s, p) }):
			return use, whenFull
		case b.kind != stretch && b.added(p) != nil && b.neverEmptied(repeats):
			return use, atNext
		default:
			flush = use
		}
	}
	return flush, atMark
}

// flushesOnSignal reports whether a clause of a select flushes and leaves. The author has then provided for the end that is expected.
func (b store) flushesOnSignal() bool {
	return slices.ContainsFunc(b.Iterations().Of(flow.Leave), func(p *flow.Step) bool {
		clause := p.Last(b.Head(), func(s *flow.Step) bool { return s.Kind == flow.Select })
		return clause != nil && !p.Fails() && b.Exit(p) == nil && p.Any(clause, b.handsOn)
	})
}

// takesFront reports whether the step hands on the first so many items of the store, and not all.
func (b store) takesFront(use *flow.Step) bool {
	return b.kind == sequence && slices.ContainsFunc(use.Operands(), func(operand *flow.Value) bool {
		return operand.Has(func(v *flow.Value) bool {
			return v.Op == flow.Cut && v.Base() == b.v && v.Args[1].IsZero() && !v.Args[2].DependsOn(b.Len(b.v)) && !v.Args[2].IsZero()
		})
	})
}

// copies reports whether the flush passes a text through, from one special character to the next. No mark ends such a text.
func (b store) copies(flush *flow.Step) bool {
	closes := func(p *flow.Step) bool { return p.Load(b.place).IsConstant() } // start = -1: between pieces there is none
	if b.kind != stretch || slices.ContainsFunc(b.Iterations().Of(flow.Repeat), closes) {
		return false
	}
	if flush.Kind == flow.Call {
		return flush.Roles.Has(role.Emits)
	}
	return flush.Kind == flow.Write && flush.Y.Op == flow.Joined && flush.Y.Args[1].Op != flow.Made // append(dst, s[start:i]...)
}

// neverEmptied reports whether each iteration that flushes also starts the next group, so that the last one is always left.
func (b store) neverEmptied(repeats flow.Paths) bool {
	return repeats.All(func(p *flow.Step) bool { return !p.Any(b.Head(), b.empties) || b.added(p) != nil })
}

// maxRecord is the number of characters up to which a text is taken for a record of a fixed size, and not for a batch.
const maxRecord = 8

// isFull reports whether the test, on the path p, finds that the store has reached a size.
func (b store) isFull(s, p *flow.Step) bool {
	difference := b.difference(s)
	if difference == nil || b.kind == stretch {
		return false
	}
	if size := b.Len(s.Load(b.place)); b.kind == sequence && (s.X == b.Less(b.Number(0), size) || s.X == b.Equal(size, b.Number(0))) {
		return false // it only asks whether anything is there
	}
	for t, times := range difference.Terms() {
		switch {
		case t.Op == flow.Apply && t.Name == "%":
			return s.X.Op == flow.Equal && b.Moves(t) && !t.Has(func(v *flow.Value) bool { return v.Op == flow.Element })
		case !b.measures(t, p):
		case s.X.Op == flow.Equal:
			// Three letters make a codon: a few items are a record, and a part of one is of no use.
			return difference != t && (!b.isSmallSize(s) || b.kind == sequence && !flow.IsText(b.place.Type))
		case s.X.Op == flow.AtMost && times < 0:
			return s.X != b.Less(b.Number(0), t) // len(batch) > 0 only spares an empty flush
		}
	}
	return false
}

// isSmallSize reports whether the test compares with a constant that is no larger than a record.
func (b store) isSmallSize(test *flow.Step) bool {
	return flow.Contains(test.Syntax, func(e ast.Expr) bool {
		size := b.Info.Types[e].Value
		return size != nil && size.Kind() == constant.Int && constant.Compare(size, token.LEQ, constant.MakeInt64(maxRecord))
	})
}

// endsInSentinel reports whether the function has added an item of its own to the end of the loop's input. That item causes the last flush.
func (b store) endsInSentinel() bool {
	return slices.ContainsFunc(b.Vars.In(b.Syntax.Header()), func(ref local.Ref) bool {
		input := b.Entry().Load(b.Variable(ref.Var.Obj))
		return input.Op == flow.Joined && (input.Args[1].Op == flow.Made || input.Args[1].IsConstant())
	})
}

// difference returns the integer that s compares with zero, if it is an open test in the body; or nil.
func (b store) difference(s *flow.Step) *flow.Value {
	if s.Kind != flow.Test || s.Forced || b.LoopOf(s.Node.Stmt) != nil {
		return nil
	}
	return s.X.Difference()
}

// measures reports whether t is the size of the store: its length, or a counter that only grows until p resets it.
func (b store) measures(t *flow.Value, p *flow.Step) bool {
	if b.Recurrence(t) && t.Args[0] != b.place {
		grows := func(q *flow.Step) bool {
			next := q.Load(t.Args[0])
			return q.Any(b.Head(), b.empties) || b.added(q) == nil || next != t && next.Times(t) == 1
		}
		return p.Load(t.Args[0]).Times(t) == 0 && b.Iterations().Of(flow.Repeat).All(grows)
	}
	if b.kind == sequence {
		return t.Op == flow.Length && t.Args[0].Op == flow.Load && t.Args[0].Args[0] == b.place
	}
	if t.Op == flow.Length {
		return t.DependsOn(b.v)
	}
	return t.Op == flow.Result && len(t.Args) > 0 && t.Args[0] == b.v && !t.Roles.Has(role.Gathers) // b.Len()
}

// leftOver returns a step that adds to the store and the exit that follows, if nothing sees the items after that.
func (b store) leftOver(why trigger) (add, exit *flow.Step) {
	leaves := b.Following().Of(flow.Leave)
	flushesLast := func(p *flow.Step) bool {
		exit := b.Exit(p)
		return exit != nil && !p.Fails() && b.runsOut(exit) && p.Any(exit, func(s *flow.Step) bool { return b.handsOn(s) || b.empties(s) })
	}
	if slices.ContainsFunc(leaves, flushesLast) {
		return nil, nil // the last flush is there; a path around it is a failure, or has found nothing left
	}
	for _, p := range leaves {
		start, exit := b.Start(p), b.Exit(p)
		if exit == nil || p.Fails() || !b.runsOut(exit) || p.Any(start, b.handsOn) || p.Any(exit, b.examines) {
			continue
		}
		if cond, _ := exit.X.Bare(); start.Any(b.Head(), func(s *flow.Step) bool { return s.Kind == flow.Write && s.Y == cond }) {
			continue // for more { x, more = next(); … }: the body knows that it runs for the last time
		}
		add := b.added(start)
		if add == nil || start.Any(b.Head(), func(s *flow.Step) bool { return b.foresees(s, exit) }) {
			continue
		}
		if why == atMark && start.Any(b.Head(), func(s *flow.Step) bool { return b.testsMode(s, exit) }) {
			continue // if quoted { text += c }: the closing mark is required
		}
		if !b.seenOnward(p) {
			return add, exit
		}
	}
	return nil, nil
}

// examines reports whether s tests the store, as the last flush does before it is skipped.
func (b store) examines(s *flow.Step) bool {
	return s.Kind == flow.Test && s.X.Has(func(v *flow.Value) bool { return v == b.v || v.Op == flow.Load && v.Args[0] == b.place })
}

// own reports whether the store ends with the call of the function.
func (b store) own() bool {
	v := b.Local(b.place)
	return v != nil && b.Owns(v) && v.Obj.Kind() == types.LocalVar && (b.kind != object || b.madeHere())
}

// madeHere reports whether the object is new: nobody else holds it, and it passes nothing on by itself.
func (b store) madeHere() bool {
	first := b.Entry().Load(b.place)
	if b.v.Op == flow.Address || first.Op == flow.Made || first.Op == flow.Address && first.Args[0].Obj == nil {
		return true
	}
	return first.Source().Roles.Has(role.Opens) || first.IsZero()
}

// runsOut reports whether the exit is the end of the input. A store that outlasts
// the call may be flushed by the caller, unless the function has read its input to the end.
func (b store) runsOut(exit *flow.Step) bool {
	if err, with := exit.Compared(); err != nil {
		return with.Sentinel() == "io.EOF" && exit.X.Op == flow.Equal || b.own() && err.Source().Roles.Has(role.Advances)
	}
	cond, holds := exit.X.Bare()
	closed := !holds && len(cond.Args) == 1 && cond == b.Found(cond.Args[0]) && cond.Args[0].Op == flow.Unknown
	return cond.Roles.Has(role.Advances) && (b.own() || b.kind == sequence) || b.own() && (closed || exit.Node.Stmt == b.Syntax.Stmt)
}

// foresees reports whether the test looks at the loop's position, so that it may flush in the last iteration.
func (b store) foresees(s, exit *flow.Step) bool {
	if s.Kind != flow.Test || s.Node == exit.Node {
		return false
	}
	if exit.X.Difference() == nil {
		// if len(batch) == n || !it.HasNext()
		cond, _ := exit.X.Bare()
		return s.X.Has(func(v *flow.Value) bool {
			return v.Fn != nil && v.Fn == cond.Fn && !v.Roles.Has(role.Advances) && v.Syntax != cond.Syntax
		})
	}
	for t := range exit.X.Difference().Terms() {
		bound := func(v *flow.Value) (found, descend bool) {
			return v == t, v.Op != flow.Element && v.Op != flow.Cut && (v.Name != "%" || !b.Moves(t))
		}
		if s.X.Search(bound) {
			return true
		}
	}
	return false
}

// testsMode reports whether s tests something that the loop carries, other than its position and the store.
func (b store) testsMode(s, exit *flow.Step) bool {
	if s.Kind != flow.Test || s.Node == exit.Node {
		return false
	}
	return s.X.Search(func(v *flow.Value) (found, descend bool) {
		return b.Recurrence(v) && v != b.v && !exit.X.DependsOn(v), v.Op != flow.Load && v.Op != flow.Result
	})
}
