package advance

import (
	"fmt"
	"go/ast"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/report"
)

// Skip is dupcode/skip. It asks: is there an iteration after which every test on its path gives the same answer again?
//
//	for n != nil {
//		if n.down {
//			continue // n is the same, and so is n.down
//		}
//		n = n.next
//	}
var Skip = report.Rule{Name: "skip", Level: report.Bugs, Check: checkSkip}

func checkSkip(c *report.Context) {
	for _, l := range c.Loops {
		for _, h := range hangs(c, l) {
			if _, hidden := h.shadowing(c); !hidden { // drift reports that
				c.Report(h.finding(c))
			}
		}
	}
}

// A hang is an iteration that repeats for ever.
type hang struct {
	*flow.Loop
	path    *flow.Step
	at      ast.Node   // the continue, or the last statement that only such paths run; nil if there is none
	always  bool       // no iteration advances
	request *flow.Step // set if it is a request that never changes
	reads   []ast.Node // the syntax whose value should have changed
}

// hangs returns the ways in which l hangs, one for each place.
func hangs(c *report.Context, l *loop.Loop) (list []hang) {
	if flow.Steady(c.Func, l) || consumes(c, l) {
		return nil
	}
	steps := alwaysSteps(c, l) || alwaysReads(c, l)
	if !steps {
		list = stuckPaths(c.Flow(l))
	}
	if len(list) == 0 && c.Effects.Of(l.Body).Has(effect.Outside) {
		list = sameRequest(c, c.Flow(l))
	}
	if len(list) == 0 && !steps {
		list = frozenCondition(c, l)
	}
	return list
}

// stuckPaths returns the iterations after which all that they test is as it was.
func stuckPaths(l *flow.Loop) (list []hang) {
	repeats := l.Iterations().Of(flow.Repeat)
	stuck := repeats.Where(func(p *flow.Step) bool { return isStuck(l, p) })
	if len(stuck) == 0 || !meantToEnd(l, stuck[0]) {
		return nil
	}
	healthy := map[*loop.Node]bool{}
	others := l.Iterations().Where(func(p *flow.Step) bool {
		return p.Kind == flow.Leave || p.Kind == flow.Stop || p.Kind == flow.Repeat && !slices.Contains(stuck, p) && advances(l, p)
	})
	for s := range others.Steps(l.Head()) {
		healthy[s.Node] = true
	}
	for _, p := range stuck {
		h := hang{Loop: l, path: p, always: len(stuck) == len(repeats) && l.Iterations().Complete()}
		h.reads = guarded(l, p)
		if !h.always {
			h.at = ownStatement(l, p, healthy)
		}
		if slices.ContainsFunc(list, func(old hang) bool { return old.at == h.at }) || !h.plausible() {
			continue
		}
		if len(l.Replay(p).Of(flow.Repeat)) > 0 {
			list = append(list, h)
		}
	}
	return list
}

// advances reports whether the iteration p may change what an exit tests.
func advances(l *flow.Loop, p *flow.Step) bool {
	return slices.ContainsFunc(l.Guards(p), func(guard *flow.Step) bool { return !l.Invariant(p, guard.X, nil) })
}

// guarded returns the syntax of the tests on p that could have ended the loop.
func guarded(l *flow.Loop, p *flow.Step) (list []ast.Node) {
	for _, guard := range l.Guards(p) {
		list = append(list, guard.At())
	}
	return list
}

// meantToEnd reports whether the loop has an exit that is neither a failure nor a mere switch, as in "for enabled".
func meantToEnd(l *flow.Loop, p *flow.Step) bool {
	meant := func(test *flow.Step) bool {
		if test == nil {
			return false
		}
		if err, with := test.Compared(); err != nil {
			if !with.IsZero() && err.Op != flow.Load && !l.Fresh(err) {
				return false // an old error is compared with one value, which it may never have
			}
			if err.Source().Roles.Has(role.Peeks) {
				return true // the end of the input
			}
			// In "for err == nil", with a test of each new error in the body, the condition is only idle.
			return !isNew(l, err) && (l.Recurrence(err) || !slices.ContainsFunc(l.Guards(p), func(guard *flow.Step) bool { return checksNewError(l, guard) }))
		}
		cond, _ := test.X.Bare()
		if cond.Op == flow.Load {
			return cond.From != nil && !cond.From.Maybe
		}
		e, compares := test.Syntax.(*ast.BinaryExpr)
		return cond.Op != flow.Const || compares && !flow.IsError(l.Info.TypeOf(e.X)) && !flow.IsError(l.Info.TypeOf(e.Y))
	}
	return slices.ContainsFunc(l.Guards(p), meant) ||
		slices.ContainsFunc(l.Iterations().Of(flow.Leave), func(q *flow.Step) bool { return !q.Fails() && meant(l.Exit(q)) })
}

// isNew reports whether the error comes from a call in the iteration.
func isNew(l *flow.Loop, err *flow.Value) bool { return l.Fresh(err) && err.Op != flow.Load }

// checksNewError reports whether the test looks at an error from a call in the iteration.
func checksNewError(l *flow.Loop, test *flow.Step) bool {
	err, _ := test.Compared()
	return err != nil && isNew(l, err)
}

// ownStatement returns the last statement on p that no other kind of path runs, or nil.
func ownStatement(l *flow.Loop, p *flow.Step, healthy map[*loop.Node]bool) ast.Node {
	own := p.Last(l.Head(), func(s *flow.Step) bool {
		return !s.Ends() && s.Node != nil && s.Node.Kind == loop.Step && !healthy[s.Node]
	})
	if own == nil {
		return nil
	}
	return own.Node.Syntax
}

func (h hang) finding(c *report.Context) report.Finding {
	f := report.Finding{Level: report.Bugs, Loop: h.Syntax, At: h.at}
	path := report.Path{}.Branches(h.Head(), h.path)
	switch {
	case h.request != nil:
		f.At = h.request.At()
		f.Message = "this request is the same in every iteration, so the same answer is fetched for ever; pass it the new position"
		path = report.Path{}.At(f.At, "the request is made").Branches(h.request, h.path)
	case h.always:
		f.Message = "nothing in this loop changes what it tests, so that test never ends it; advance in the loop"
	default:
		if f.At == nil {
			f.At = h.choices()[0].At()
		}
		// A switch may list every value that can occur.
		f.Level = report.BugIf((h.at != nil || h.choices()[0].Node.Kind == loop.Test) && c.Exposed() && !h.mayBeRuledOut())
		f.Message = fmt.Sprintf("this path starts the next iteration without advancing%s, so the loop hangs; "+
			"advance on every path", h.cursor())
		f.Fix = h.repair(c)
	}
	f.Related = path.At(h.Syntax.Header(), "the next iteration finds everything as it was")
	return f
}

// cursor returns the name of what the loop's exit depends on, after a space, or "".
func (h hang) cursor() string {
	for _, guard := range h.Guards(h.path) {
		for v := range guard.X.Parts() {
			if h.Recurrence(v) {
				return " " + h.Describe(v)
			}
		}
	}
	return ""
}
