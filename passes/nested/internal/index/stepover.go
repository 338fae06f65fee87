package index

import (
	"fmt"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/report"
)

// checkStepOver finds a post statement that steps over the element at which an inner scan has stopped:
//
//	for k := 0; k < len(s); k++ {
//		first := k
//		for k++; k < len(s) && s[k] == s[first]; k++ {
//		}
//		// s[k] starts the next run, and is lost
//	}
func checkStepOver(c *report.Context, l *flow.Loop) {
	for _, p := range l.Iterations().Of(flow.Repeat) {
		post := p.Last(l.Head(), func(s *flow.Step) bool { return s.Kind == flow.Write && s.Node.Stmt == l.Syntax.Post })
		if post == nil {
			continue
		}
		stop, counter := post.Prev.Load(post.X), l.Head().Load(post.X)
		if post.Y != l.Plus(stop, l.Number(1)) || stop == counter {
			continue
		}
		rejected := post.Last(l.Head(), func(s *flow.Step) bool { return looksAt(l, s, stop) })
		if rejected == nil || !endsScan(l, rejected, post, stop) || findsTerminator(rejected) {
			continue
		}
		startsRun := comparesWithFirst(rejected, counter)
		if !startsRun && !exceedsLimit(rejected, stop) && !wouldBeHandled(l, post, counter) || wouldBeSkipped(l, post) {
			continue
		}
		name := l.Describe(post.X)
		c.Report(report.Finding{
			Level: report.BugIf(startsRun), Loop: l.Syntax, At: l.Syntax.Post,
			Message: fmt.Sprintf("the inner loop leaves %s at the next element, and this steps over it; advance in one place only", name),
			Related: report.Path{}.Test(rejected).
				At(l.Syntax.Post, "%s moves past the element that ended the inner loop, which nothing has used", name),
		})
		return
	}
}

// looksAt reports whether s indexes or slices at i, or has the element at i among its operands.
func looksAt(l *flow.Loop, s *flow.Step, i *flow.Value) bool {
	switch s.Kind {
	case flow.Index:
		return s.Y == i
	case flow.Slice:
		return s.Args[0] == i || s.Args[1] == l.Plus(i, l.Number(1))
	}
	return s.Kind != flow.Write && slices.ContainsFunc(s.Operands(), func(v *flow.Value) bool { return v.Has(elementAt(i)) })
}

// endsScan reports whether s is the test by which an inner loop was left, after it had moved its cursor to stop.
func endsScan(l *flow.Loop, s, post *flow.Step, stop *flow.Value) bool {
	if s.Kind != flow.Test {
		return false
	}
	inner := l.LoopOf(s.Node.Stmt)
	if inner == nil {
		inner = l.Site(s.Node.Stmt).Loop
	}
	if inner == nil || inner == l.Syntax || l.Func.Loop(inner).Exit(post) != s {
		return false
	}
	// for range s[i] { … } only takes its count from the element.
	return slices.ContainsFunc(l.Func.Loop(inner).Recurrences(), func(v *flow.Value) bool {
		for t := range s.Load(v.Args[0]).Terms() {
			if stop.Times(t) != 0 {
				return true
			}
		}
		return false
	})
}

// comparesWithFirst reports whether the element was rejected for not belonging with the one that the
// iteration began at. It then starts a run of its own. One that is merely not a digit may be a separator.
func comparesWithFirst(rejected *flow.Step, counter *flow.Value) bool {
	return rejected.X.Search(func(v *flow.Value) (found, descend bool) { return elementAt(counter)(v), v.Op != flow.Unknown })
}

// exceedsLimit reports whether the element was rejected for being beyond a limit that is no constant, such as the room in a batch.
func exceedsLimit(rejected *flow.Step, stop *flow.Value) bool {
	if rejected.X.Op != flow.AtMost || rejected.X.Args[0].Op != flow.Sum {
		return false
	}
	return slices.ContainsFunc(rejected.X.Args[0].Args, func(term *flow.Value) bool { return !term.Has(elementAt(stop)) })
}

// findsTerminator reports whether the scan has stopped at what it was looking for, such as a closing quote.
// Otherwise it has stopped at whatever follows a run.
func findsTerminator(exit *flow.Step) bool {
	if exit.X.Op == flow.Not {
		looked := exit.X.Args[0].Difference()
		return looked != nil && looked.Op == flow.Load && looked.Args[0].Op == flow.Element && isTable(looked.Args[0])
	}
	return exit.X.Op != flow.AtMost
}

// isTable reports whether the element is looked up by another element, as in class[s[i]].
func isTable(element *flow.Value) bool {
	return element.Args[1].Op == flow.Load && element.Args[1].Args[0].Op == flow.Element
}

// wouldBeHandled reports whether the loop picks its way by the element at the counter, and would
// do something with the rejected element if the next iteration began there.
func wouldBeHandled(l *flow.Loop, post *flow.Step, counter *flow.Value) bool {
	scan := post.Last(l.Head(), func(s *flow.Step) bool { return s.Kind == flow.Head })
	picks := func(s *flow.Step) bool {
		return s.Kind == flow.Test && s.X.Has(elementAt(counter)) && l.LoopOf(s.Node.Stmt) == nil
	}
	if scan == nil || !scan.Any(l.Head(), picks) {
		return false
	}
	for s := range l.Again(post.Prev).Of(flow.Repeat).Steps(post.Prev) {
		keeps := s.Kind == flow.Write && !s.Maybe && s.X != post.X && s.Y != post.Prev.Load(post.X) && l.Carried(l.Head().Load(s.X))
		rescans := s.Any(post.Prev, func(t *flow.Step) bool { return t.Kind == flow.Head && t.Loop == scan.Loop })
		if (keeps || s.Acts() || s.Kind == flow.Send) && !rescans {
			return true
		}
	}
	return false
}

// wouldBeSkipped reports whether an iteration that began at the rejected element would only go on to the next.
func wouldBeSkipped(l *flow.Loop, post *flow.Step) bool {
	next := l.Again(post.Prev)
	return next.Complete() && next.Of(flow.Repeat).All(func(p *flow.Step) bool {
		return !p.Any(post.Prev, func(s *flow.Step) bool {
			return s.Kind == flow.Head && s.Loop != l.Syntax || s.Kind == flow.Call && !s.Roles.Has(role.Logs) || s.Kind == flow.Send || s.Kind == flow.Write && s.Node.Stmt != l.Syntax.Post
		})
	})
}
