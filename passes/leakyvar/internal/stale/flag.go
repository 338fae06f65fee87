package stale

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// flag finds a flag or a search result that is never reset, so that one hit counts for all later items:
//
//	found := false
//	for _, w := range want {
//		for _, h := range have {
//			if h == w {
//				found = true
//			}
//		}
//		if !found {
func (k carried) flag() (f report.Finding, ok bool) {
	own := k.Local(k.place) != nil
	if !k.onlySet() || own && k.ReadAfter(k.Syntax, k.place) || k.resetFurtherOut() {
		return f, false
	}
	for _, read := range k.lateReads() {
		hit := k.hitBefore(read)
		if hit == nil || read.Roles.Has(role.Logs) || !k.meantForOneItem(hit, read) {
			continue
		}
		// Only a search for the item itself shows that the flag is about one item.
		return report.Finding{
			Level: report.BugIf(slices.ContainsFunc(k.writes, k.keyed)), Loop: k.Syntax, At: read.At(), Fix: resetForUse(k.c, k.Loop, k.place, read),
			Message: fmt.Sprintf("%s is never reset, so after one hit it reports a hit for every later item; declare it inside the loop", k.name),
			Related: report.Path{}.At(hit.At(), "one item sets %s", k.name).
				At(k.Syntax.Header(), "the next item does not").At(read.At(), "%s is still set", k.name),
		}, true
	}
	return f, false
}

// meantForOneItem tells a result about the current item from state that is meant to last, such as "the header has been seen".
func (k carried) meantForOneItem(hit, read *flow.Step) bool {
	keyed, isBool := slices.ContainsFunc(k.writes, k.keyed), typeset.All(k.place.Type, types.IsBoolean)
	switch {
	case k.Local(k.place) == nil:
		return keyed // other methods may want to know whether a field was ever set
	case !k.nested:
		return isBool && k.goesThroughItems() && (k.skipsItem(read) || k.describesItem(read))
	case isBool:
		return !k.comparesFlags(read) && k.alwaysSearches(read) && !k.isOnce() && slices.ContainsFunc(k.writes, k.dependsOnItem)
	case !k.alwaysSearches(read):
		return false // the column is looked up in the first row, for all rows
	}
	// Any other value may be a heading for the rows below it, or a maximum so far, unless its first value stands for "none".
	first := k.Entry().Load(k.place)
	return k.isChosen(hit) && (k.asksForFirst(read, first) || keyed && first == k.Number(-1))
}

// isOnce reports whether each write is guarded by the flag alone, which then makes something happen only once.
func (k carried) isOnce() bool {
	v := k.Local(k.place)
	return !slices.ContainsFunc(k.writes, func(w *flow.Step) bool {
		guard := w.Last(k.Head(), func(s *flow.Step) bool { return s.Kind == flow.Test })
		if guard == nil || guard.Node.Stmt == w.Node.Stmt || k.LoopOf(guard.Node.Stmt) != nil || !loop.Mentions(guard.At(), v) {
			return true
		}
		return guard.Prev.Any(k.Head(), func(s *flow.Step) bool { return s.Kind == flow.Test && s.Node.Stmt == guard.Node.Stmt })
	})
}

// dependsOnItem reports whether the current item has a say in whether the write is made, or in what it writes.
func (k carried) dependsOnItem(w *flow.Step) bool {
	inner := nestedLoop(k.Loop, w)
	return k.comesFromItem(w.Y) || w.Any(k.Head(), func(s *flow.Step) bool {
		return s.Kind == flow.Test && loop.Holds(inner.Stmt, s.At().Pos()) && k.comesFromItem(s.X)
	})
}

// comesFromItem reports whether v is made from the loop's position, or from input that the iteration has read.
// That an inner loop has touched both v and the item is not enough.
func (k carried) comesFromItem(v *flow.Value) bool {
	return v.Search(func(part *flow.Value) (found, descend bool) {
		if part.Op != flow.Load {
			return part.Varies() && k.Fresh(part), true
		}
		filled := part.From != nil && !part.From.Maybe && part.From.Y.Op == flow.Result && part.From.After(k.Head())
		return part.Args[0] != k.place && (k.Recurrence(part) || filled || k.comesFromItem(part.Args[0])), false
	})
}

// comparesFlags reports whether the read compares the flag with another, with which it has to agree so far.
func (k carried) comparesFlags(read *flow.Step) bool {
	e, ok := read.Node.Syntax.(*ast.BinaryExpr)
	return ok && read.Kind == flow.Test && k.Info.Types[e.X].Value == nil && k.Info.Types[e.Y].Value == nil
}

// asksForFirst reports whether the read tests if the place still has its first value: owner == nil, or at < 0.
func (k carried) asksForFirst(read *flow.Step, first *flow.Value) bool {
	if read.Kind != flow.Test {
		return false
	}
	left := read.Load(k.place)
	cond, _ := read.X.Bare()
	if first == k.Number(-1) {
		if found, _ := k.Less(first, left).Bare(); cond == found {
			return true
		}
	}
	return cond == k.Equal(left, first)
}

// goesThroughItems reports whether the loop could simply break if it were done. One over a channel may have to drain it.
func (k carried) goesThroughItems() bool {
	if k.Syntax.Range == nil {
		return flow.Steady(k.Func.Func, k.Syntax)
	}
	_, channel := typeset.Core(k.Info.TypeOf(k.Syntax.Range.X)).(*types.Chan)
	return !channel
}

// skipsItem reports whether the read is a test that, once the flag is set, leads each later iteration to a continue.
func (k carried) skipsItem(read *flow.Step) bool {
	if read.Kind != flow.Test || !read.Holds(k.Equal(k.Head().Load(k.place), k.writes[0].Y)) {
		return false
	}
	narrows := func(s *flow.Step) bool {
		return s.Kind == flow.Test && s.Truth && s.Node.Stmt != k.Syntax.Stmt && loop.Holds(s.Node.Stmt, read.At().Pos())
	}
	if read.Prev.Any(k.Head(), narrows) {
		return false // only items of some kind are skipped, once another has been seen
	}
	through := k.Iterations().Where(func(p *flow.Step) bool { return p.Any(k.Head(), func(s *flow.Step) bool { return s == read }) })
	return through.All(func(p *flow.Step) bool {
		jump := p.Last(read, func(s *flow.Step) bool { return s.Kind == flow.Jump })
		return p.Kind == flow.Repeat && jump != nil && !jump.Any(read, func(s *flow.Step) bool { return s.Kind == flow.Write && s.How == 0 })
	})
}

// describesItem reports whether the read makes the flag a field of a struct that is put together for the item.
func (k carried) describesItem(read *flow.Step) bool {
	return slices.ContainsFunc(read.Operands(), func(v *flow.Value) bool {
		return v.Search(func(part *flow.Value) (found, descend bool) {
			return part.Op == flow.Record && slices.ContainsFunc(part.Args, k.isLeft), part.Op != flow.Load
		})
	})
}

// isChosen reports whether only some iterations of the inner loop make the write.
func (k carried) isChosen(w *flow.Step) bool {
	start := w.Last(k.Head(), func(s *flow.Step) bool { return s.Kind == flow.Head })
	return start != nil && w.Any(start, func(s *flow.Step) bool { return s.Kind == flow.Test && s.Node.Stmt != start.Loop.Stmt })
}

// onlySet reports whether the place starts as a constant, and no write gives it that again or counts on from it.
func (k carried) onlySet() bool {
	first := k.Entry().Load(k.place)
	if k.Local(k.place) == nil && k.writes[0].Y.Op == flow.Const && typeset.All(k.place.Type, types.IsBoolean) {
		first = k.Not(k.writes[0].Y)
	}
	return first.IsConstant() && !slices.ContainsFunc(k.writes, func(w *flow.Step) bool {
		switch {
		case w.Y == first || k.holdsLeft(w.Y) || w.Y.Op == flow.Joined:
			return true
		case typeset.All(k.place.Type, types.IsBoolean):
			return !w.Y.IsConstant() && !w.Prev.Holds(k.Equal(w.Prev.Load(k.place), first)) // hit = hit || h == w is a set
		}
		return false
	})
}

// resetFurtherOut reports whether a loop around this one assigns the place anew. The author has then chosen how long it lasts.
func (k carried) resetFurtherOut() bool {
	outer := k.Syntax.Outer
	return outer != nil && k.Entry().Any(nil, func(w *flow.Step) bool {
		s, ok := w.Syntax.(*ast.AssignStmt)
		return ok && k.isWrite(w) && s.Tok == token.ASSIGN && loop.Holds(outer.Body, s.Pos())
	})
}

// hitBefore returns a write after which the same iteration comes to the read and then goes on, or nil.
func (k carried) hitBefore(read *flow.Step) *flow.Step {
	for _, p := range k.Iterations() {
		if p.Kind != flow.Repeat && (p.Kind != flow.Abandon || !k.Cycles(p.Node)) {
			continue
		}
		same := p.Last(k.Head(), func(s *flow.Step) bool { return s.Node == read.Node })
		if hit := same.Last(k.Head(), k.isWrite); hit != nil && p.Node != read.Node && (hit.Y.IsConstant() || !p.IsZero(hit.Y)) {
			return hit
		}
	}
	return nil
}

func (k carried) isWrite(s *flow.Step) bool {
	return s.Kind == flow.Write && s.X == k.place && s.How == 0
}

// keyed reports whether the write is made where an inner loop has compared its own item with the outer loop's.
func (k carried) keyed(w *flow.Step) bool {
	start := w.Last(k.Head(), func(s *flow.Step) bool { return s.Kind == flow.Head })
	if start == nil {
		return false
	}
	inner := func(v *flow.Value) bool {
		return v.Op == flow.Load && v.From != nil && v.From.After(k.Head()) && v.From.Syntax != nil && v.From.Syntax.Pos() == start.Loop.Stmt.Pos()
	}
	return w.Any(start, func(test *flow.Step) bool {
		cond := test.X
		if test.Kind != flow.Test || test.Node.Stmt == start.Loop.Stmt {
			return false
		}
		if cond, _ = cond.Bare(); cond.Difference() != nil {
			cond = cond.Difference()
		}
		key := func(v *flow.Value) bool { return k.perItem(v) && !v.Has(inner) }
		return cond.Op != flow.Load && cond.Has(inner) && slices.ContainsFunc(cond.Args, key)
	})
}

// alwaysSearches reports whether each path to the read comes by a loop that holds a write.
func (k carried) alwaysSearches(read *flow.Step) bool {
	searches := func(s *flow.Step) bool {
		return s.Kind == flow.Head && slices.ContainsFunc(k.writes, func(w *flow.Step) bool { return nestedLoop(k.Loop, w) == s.Loop })
	}
	for s := range k.Iterations().Steps(k.Head()) {
		if s.Node == read.Node && !s.Any(k.Head(), searches) {
			return false
		}
	}
	return true
}

// stuckFlag finds a flag that keeps the loop going, and that nothing clears:
//
//	for swapped {
//		… swapped = true …
//	}
func (k carried) stuckFlag() (f report.Finding, ok bool) {
	set := k.writes[0].Y
	if set.Op != flow.Const || k.Local(k.place) == nil || slices.ContainsFunc(k.writes, func(w *flow.Step) bool { return w.Y != set }) {
		return f, false
	}
	exits := k.Iterations().Of(flow.Leave).Where(func(p *flow.Step) bool { return !p.Fails() })
	needsReset := exits.All(func(p *flow.Step) bool {
		exit := k.Exit(p)
		return exit != nil && k.holdsLeft(exit.X) && exit.Holds(k.Not(k.Equal(exit.Load(k.place), set)))
	})
	if !needsReset || !k.Iterations().Complete() && len(k.Syntax.Breaks) > 1 {
		return f, false
	}
	exit := k.Exit(exits[0])
	fix := resetForUse(k.c, k.Loop, k.place, exit)
	if fix != nil && k.Entry().Load(k.place) != k.Not(set) {
		fix.Refuse(k.Local(k.place).Obj.Pos(), "its first value would keep the loop running too")
	}
	return report.Finding{
		Level: report.Bugs, Loop: k.Syntax, At: exit.At(), Fix: fix,
		Message: fmt.Sprintf("%s is never reset, so once it is %s it keeps the loop running for ever; reset it in each iteration", k.name, set.Name),
		Related: report.Path{}.At(k.writes[0].At(), "an iteration sets %s", k.name).At(exit.At(), "from then on, this cannot end the loop"),
	}, true
}
