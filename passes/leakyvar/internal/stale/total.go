package stale

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// total finds a list, a text or a sum that is gathered for one item and used, and then grows further for the next:
//
//	var row []string
//	for _, r := range records {
//		for _, field := range r {
//			row = append(row, field)
//		}
//		write(row)
func (k carried) total() (f report.Finding, ok bool) {
	if k.Local(k.place) == nil || !k.startsEmpty() || !k.onlyGrows() || k.ReadAfter(k.Syntax, k.place) {
		return f, false
	}
	if reads := k.reads(k.work.From, k.work.To); len(reads) > 0 {
		return k.position(reads) // or else an offset, or a list of what has been seen
	}
	reads := k.lateReads()
	i := slices.IndexFunc(reads, func(read *flow.Step) bool {
		return (k.isEmitted(read) || k.nested && k.isPerItem(read) && k.alwaysSearches(read)) && k.hitBefore(read) != nil
	})
	if i < 0 || k.hasFreshTwin() || k.resumes() || k.gathersOnce() {
		return f, false
	}
	use := reads[i]
	return report.Finding{
		Level: report.Bugs, Loop: k.Syntax, At: use.At(), Fix: resetForUse(k.c, k.Loop, k.place, use),
		Message: fmt.Sprintf("%s is never reset, so here it also holds what earlier iterations have added; declare it inside the loop", k.name),
		Related: report.Path{}.At(k.writes[0].At(), "one item adds to %s", k.name).
			At(k.Syntax.Header(), "the next item begins, and %s is not reset", k.name).At(use.At(), "the old part is used again"),
	}, true
}

// position finds an inner loop that goes on in each item where it stopped in the previous one:
//
//	for _, row := range rows {
//		for ; j < len(row); j++ {
func (k carried) position(reads []*flow.Step) (f report.Finding, ok bool) {
	if !k.nested || len(k.reads(k.Syntax.Stmt.Pos(), k.work.From)) > 0 {
		return f, false
	}
	for _, read := range reads {
		if read.Kind != flow.Index || !k.isLeft(read.Y) || !k.isItem(read.X) || k.isTable(read.X) {
			continue
		}
		return report.Finding{
			Level: report.Bugs, Loop: k.Syntax, At: read.At(),
			Message: fmt.Sprintf("%s is never reset, so each item is read from where the previous one ended; declare it inside the loop", k.name),
			Related: report.Path{}.At(k.writes[0].At(), "%s moves through one item", k.name).
				At(k.Syntax.Header(), "the next item begins, and %s is not reset", k.name).At(read.At(), "its beginning is passed over"),
		}, true
	}
	return f, false
}

// isTable reports whether v is a row of something that was made before the loop, and that the items only select from.
func (k carried) isTable(v *flow.Value) bool {
	if v.Op != flow.Load || v.Args[0].Op != flow.Element {
		return false
	}
	_, position := k.Ranged(k.Syntax.Range)
	return !k.isItem(v.Args[0].Args[0]) && v.Args[0].Args[1].Times(k.Head().Load(position)) == 0
}

// isItem reports whether the sequence v is the range loop's current element, a part of it, or computed from it.
func (k carried) isItem(v *flow.Value) bool {
	if k.Syntax.Range == nil || typeset.All(k.Info.TypeOf(k.Syntax.Range.X), types.IsInteger) {
		return false
	}
	_, position := k.Ranged(k.Syntax.Range)
	return v.Search(func(part *flow.Value) (found, descend bool) {
		if part.Op == flow.Load { // not by way of what has changed it
			return part == k.Head().Load(position) || k.isItem(part.Args[0]), false
		}
		return false, part.Op != flow.Joined
	})
}

func (k carried) isNumber() bool { return typeset.All(k.place.Type, types.IsNumeric) }

func (k carried) startsEmpty() bool {
	first := k.Entry().Load(k.place)
	if first.Op == flow.Const && first.Lit.Kind() == constant.Float {
		return constant.Sign(first.Lit) == 0
	}
	return first.IsZero() || first.Op == flow.Made && k.Len(first).IsZero()
}

// onlyGrows reports whether each write adds to what the place holds.
func (k carried) onlyGrows() bool {
	return !slices.ContainsFunc(k.writes, func(w *flow.Step) bool {
		old := w.Prev.Load(k.place)
		switch {
		case w.Y.Op == flow.Joined:
			return w.Y.Args[0] != old
		case w.Y.Op == flow.Apply && w.Y.Name == token.ADD.String():
			return !w.Y.DependsOn(old)
		}
		step, fixed := k.Minus(w.Y, old).Number()
		return w.Y.Op != flow.Sum || !k.holdsLeft(w.Y) || fixed && step <= 0
	})
}

// isEmitted reports whether the read writes the whole value to a stream, which has had its beginning already.
func (k carried) isEmitted(read *flow.Step) bool {
	if k.isNumber() || read.Kind != flow.Call || !read.Roles.Has(role.Emits) || !slices.Contains(read.Args, read.Load(k.place)) {
		return false
	}
	if stream := read.Args[0].Source(); stream.Op == flow.Result && k.Fresh(stream) {
		return false // a checkpoint: each iteration writes all of it to a new file
	}
	return !read.Any(k.Head(), func(s *flow.Step) bool {
		return s.Kind == flow.Call && s.Roles.Has(role.Closes) && s.Receiver().Seen() == read.Args[0].Seen() // hash.Reset()
	})
}

// isPerItem reports whether the read treats the value as one item's own, and not as a running total.
func (k carried) isPerItem(read *flow.Step) bool {
	whole := read.Load(k.place)
	if read.Kind == flow.Test {
		cond, _ := read.X.Bare()
		return k.asksForNone(cond, whole)
	}
	if k.isNumber() {
		return slices.ContainsFunc(read.Operands(), func(v *flow.Value) bool { return v.Has(k.isMean) })
	}
	if s, ok := read.Node.Stmt.(*ast.RangeStmt); ok && read.Syntax == s.X && read.Y == whole {
		return true // a loop goes through all of it
	}
	return slices.ContainsFunc(read.Operands(), func(v *flow.Value) bool {
		return v.Search(func(part *flow.Value) (found, descend bool) {
			return part == whole, part.Op == flow.Record || part.Op == flow.Made || part.Op == flow.Joined || part.Op == flow.Apply
		})
	})
}

// asksForNone reports whether cond asks only whether the count or the length is zero, or exactly one.
func (k carried) asksForNone(cond, count *flow.Value) bool {
	if !k.isNumber() {
		count = k.Len(count)
	}
	positive, _ := k.Less(k.Number(0), count).Bare()
	return cond == positive || cond == k.Equal(count, k.Number(0)) || cond == k.Equal(count, k.Number(1))
}

// isMean reports whether v divides the sum by something that belongs to one item.
func (k carried) isMean(v *flow.Value) bool {
	if v.Op != flow.Apply || v.Name != token.QUO.String() || !k.holdsLeft(v.Args[0]) {
		return false
	}
	return v.Args[1].Has(func(part *flow.Value) bool { return part.Op == flow.Length }) && !k.holdsLeft(v.Args[1])
}

// hasFreshTwin reports whether the inner loop also fills something that is new for each item. The author then knows the difference.
func (k carried) hasFreshTwin() bool {
	inner := nestedLoop(k.Loop, k.writes[0])
	return inner != nil && slices.ContainsFunc(k.Effects.Of(inner.Body).Writes, func(w effect.Write) bool {
		if w.How&effect.Raises == 0 || w.Var == nil || loop.Holds(inner.Stmt, w.Var.Pos()) {
			return false
		}
		renews := func(set effect.Write) bool { return set.How&effect.Sets != 0 && set.Covers(w.Loc) }
		return loop.Holds(k.Syntax.Body, w.Var.Pos()) || slices.ContainsFunc(k.Effects.OfList(inner.Before).Writes, renews)
	})
}

// resumes reports whether the inner loop goes on from where it stopped for the previous item. What it gathers is then meant to add up.
func (k carried) resumes() bool {
	inner := nestedLoop(k.Loop, k.writes[0])
	if inner == nil || inner.Cond == nil {
		return false
	}
	scan := k.Func.Loop(inner)
	return slices.ContainsFunc(scan.Recurrences(), func(cursor *flow.Value) bool {
		return cursor.Args[0] != k.place && scan.Head().Eval(inner.Cond).DependsOn(cursor) && k.Recurrence(scan.Entry().Load(cursor.Args[0]))
	})
}

// gathersOnce reports whether only the first iteration adds to the place. The others are then meant to share the result.
func (k carried) gathersOnce() bool {
	return slices.ContainsFunc(k.Recurrences(), func(v *flow.Value) bool {
		first := k.Equal(v, k.Entry().Load(v.Args[0]))
		return k.Counter(v) != nil && flow.Paths(k.writes).All(func(w *flow.Step) bool { return w.Holds(first) })
	})
}
