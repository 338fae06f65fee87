package bound

import (
	"cmp"
	"go/types"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
)

// approaches returns a step that brings the bound nearer to the counter, if every iteration has one; or nil.
func (b limit) approaches() (first *flow.Step) {
	if b.counter.Op == flow.Length {
		return nil
	}
	for _, p := range b.Iterations().Of(flow.Repeat) {
		w := b.takes(p)
		if w == nil || b.meets(p) {
			return nil
		}
		if !b.restores(p) {
			first = cmp.Or(first, w)
		}
	}
	return first
}

// restores reports whether the iteration is seen to put back as much as it takes, as a rotation does.
func (b limit) restores(p *flow.Step) bool {
	n, ok := b.Stride(p, b.bound)
	return ok && n*b.stride <= 0
}

// takes returns the step on p that brings the bound nearer, or nil.
func (b limit) takes(p *flow.Step) *flow.Step {
	for t, times := range b.bound.Terms() {
		var w *flow.Step
		if v := b.Counter(t); v != nil && v.Args[0].Op != flow.Content {
			w = p.Last(b.guard, func(w *flow.Step) bool {
				return w.Kind == flow.Write && w.X == v.Args[0] && !isInnerLoop(w) && b.change(w)*times*b.stride > 0
			})
			if w != nil && t.Op != flow.Length && !b.isCount(w) {
				continue // for i < j { i++; j-- }: two cursors that are meant to meet
			}
		} else if times*b.stride < 0 && t.Has(isMeasure) {
			w = b.empties(p, t)
		}
		if w != nil {
			return w
		}
	}
	return nil
}

// isInnerLoop reports whether the write stands for the earlier iterations of an inner loop, of which there may be none.
func isInnerLoop(w *flow.Step) bool { return w.How != 0 && w.Y.Op == flow.Unknown }

// change returns by how much the write changes a number or a length. If only the direction is known, that is 1 or -1; if not even that, 0.
func (b limit) change(w *flow.Step) int64 {
	switch w.How &^ effect.Guessed {
	case effect.Raises:
		return 1
	case effect.Lowers:
		return -1
	case 0:
		before, after := w.Prev.Load(w.X), w.Y
		if !typeset.All(w.X.Type, types.IsInteger) {
			before, after = b.Len(before), b.Len(after)
		}
		if n, ok := b.Minus(after, before).Number(); ok {
			return n
		}
	}
	return 0
}

// isCount reports whether the number that w steps is the size of something, and no cursor: a helper keeps
// it, or the loop's own counter does nothing but count.
func (b limit) isCount(w *flow.Step) bool {
	if w.Via != nil || w.How != 0 {
		return true
	}
	counter := b.Local(b.counter.Args[0])
	return counter != nil && len(counter.From(b.Syntax.Body.Pos())) == 0
}

func isMeasure(v *flow.Value) bool { return v.Op == flow.Result || v.Op == flow.Length }

// empties returns a step on p that takes something from the container whose size t is, unless another adds to it.
func (b limit) empties(p *flow.Step, t *flow.Value) (found *flow.Step) {
	for w := range p.Back(b.guard) {
		if w.Kind != flow.Write || w.Maybe {
			continue
		}
		if !t.Has(func(v *flow.Value) bool { return b.Carried(v) && isSize(v) && w.Touches(v.Args[0]) }) {
			continue
		}
		reads := w.How != 0 && w.How&effect.Guessed == 0 && w.X.Op == flow.Field && w.Y.Roles.Has(role.Advances)
		if !reads && b.change(w) >= 0 { // a reader's offset rises as its length falls
			return nil
		}
		found = w
	}
	return found
}

// isSize reports whether v can be what a container's size is kept in.
func isSize(v *flow.Value) bool {
	return isSlice(v.Type) || v.Args[0].Op == flow.Content || typeset.All(v.Type, types.IsInteger)
}

// meets reports whether the iteration works at the counter and at the far end, so that the two are meant to meet.
func (b limit) meets(p *flow.Step) bool {
	if !p.Any(b.guard, func(s *flow.Step) bool { return s.Kind == flow.Index && s.Y.Times(b.counter) != 0 }) {
		return false
	}
	return p.Any(b.guard, func(s *flow.Step) bool { return s.Kind == flow.Slice && s.Args[0].IsZero() })
}
