// Package exhausted finds code after a search that is right only if the search succeeded.
package exhausted

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"iter"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// Rule is leakyvar/exhausted. It asks: on the path where the loop has run out, does something certainly fail?
//
//	for k < len(s) && s[k] < key {
//		k++
//	}
//	return s[k] == key
var Rule = report.Rule{Name: "exhausted", Level: report.Bugs, Check: check}

func check(c *report.Context) {
	for _, l := range c.Loops {
		var f *report.Finding
		leaked := leaks(c, l)
		if l.Range == nil && slices.ContainsFunc(leaked, func(v *local.Var) bool { return isCursor(c, l, v) }) {
			f = failure(c, c.Flow(l))
		}
		if f == nil && len(l.Breaks) > 0 && slices.ContainsFunc(leaked, func(v *local.Var) bool { return mayBeCandidate(c, l, v) }) {
			f = futileTest(c.Flow(l))
		}
		if f == nil && len(l.Breaks) > 0 && c.Wants(report.Strict) && slices.ContainsFunc(leaked, func(v *local.Var) bool { return isUnchecked(c, l, v) }) {
			f = unset(c.Flow(l))
		}
		if f != nil {
			c.Report(*f)
		}
	}
}

// failure finds an index that is out of range, or a link that is nil, once the loop has run out.
func failure(c *report.Context, l *flow.Loop) *report.Finding {
	paths := fromOneSide(l)
	for range misses(l, l.Iterations()) {
		// It counts only if the loop is left after a real iteration, so that its flags and counters agree.
		paths = append(slices.Clip(l.Following()), paths...)
		break
	}
	for m := range misses(l, paths) {
		if m.certain() {
			return m.finding(report.BugIf(c.Exposed() && m.canMiss()))
		}
	}
	return nil
}

// misses yields the failures that follow when one of the paths runs out.
func misses(l *flow.Loop, paths flow.Paths) iter.Seq[miss] {
	return func(yield func(miss) bool) {
		paths = paths.Of(flow.Leave).Where(func(p *flow.Step) bool {
			exit := l.Exit(p)
			return exit != nil && p.Returned() == nil && ranOut(l, exit)
		})
		for s := range after(l, paths...) {
			if s.Kind != flow.Deref && !slices.ContainsFunc(s.Excesses(), s.Positive) {
				continue
			}
			m := miss{Loop: l, exit: l.Exit(s), use: s}
			if m.cause = m.findCause(); m.cause != nil && !yield(m) {
				return
			}
		}
	}
}

// after yields the steps that follow when the paths have left the loop.
func after(l *flow.Loop, paths ...*flow.Step) iter.Seq[*flow.Step] {
	return func(yield func(*flow.Step) bool) {
		before := map[*flow.Step]bool{}
		for s := range flow.Paths(paths).Steps(l.Head()) {
			before[s] = true
		}
		for s := range l.Onward(paths, l.Graph().Loop(l.Syntax).Head).Steps(l.Head()) {
			if !before[s] && !yield(s) {
				return
			}
		}
	}
}

// fromOneSide returns the last iterations of a bisection whose upper end stays at the length, where it starts.
func fromOneSide(l *flow.Loop) flow.Paths {
	for _, end := range l.Recurrences() {
		first := l.Entry().Load(end.Args[0])
		if first.Op != flow.Length && (first.Op != flow.Sum || !slices.ContainsFunc(first.Args, isLength)) {
			continue
		}
		keeps := func(p *flow.Step) bool { return p.Kind == flow.Repeat && p.Load(end.Args[0]) == end }
		if slices.ContainsFunc(l.Iterations(), keeps) {
			return l.Again(l.Again(l.Head().Assuming(l.Equal(end, first), nil)).Where(keeps)...)
		}
	}
	return nil
}

func isLength(v *flow.Value) bool { return v.Op == flow.Length }

// ranOut reports whether the exit is a test of the loop's position, and not of the data there.
func ranOut(l *flow.Loop, exit *flow.Step) bool {
	if difference := exit.X.Difference(); difference != nil {
		for t := range difference.Terms() {
			if l.Counter(t) != nil {
				return true
			}
		}
		return false
	}
	return exit.X.Op == flow.Equal && exit.X.Args[1].Op == flow.Zero && !exit.ChecksError() && l.Moves(exit.X)
}

// A miss is a path that leaves the loop by the exit, and comes to the use, which fails because of the cause.
type miss struct {
	*flow.Loop
	exit, use *flow.Step
	cause     *flow.Value // a nil pointer, or an excess
}

// findCause returns the value that makes the use fail, if it is the exit that shows that; or nil.
func (m miss) findCause() *flow.Value {
	if m.use.Kind == flow.Deref && m.exit.X.Args[0] == m.use.X {
		return m.use.X
	}
	for _, excess := range m.use.Excesses() {
		if excess.Has(func(v *flow.Value) bool { return v.From != nil && !v.From.Maybe && v.From.After(m.exit) }) {
			continue // a later loop has moved it, and may know where to stop
		}
		if excess.Op == flow.Sum && len(excess.Args) > 1 && m.use.Kind == flow.Slice && !slices.ContainsFunc(excess.Args, isLength) {
			continue // s[lo:hi]: one cursor has passed another, which the data often rules out
		}
		if m.Moves(excess) && m.use.Positive(excess) && !m.exit.Prev.Positive(excess) {
			return excess
		}
	}
	return nil
}

// certain reports whether nothing on the path, or before it, may keep the failure away.
func (m miss) certain() bool {
	if m.mayBeChecked() || m.Recovers() {
		return false
	}
	always := len(m.Iterations().Of(flow.Repeat))
	if m.exit.Any(m.Head(), func(s *flow.Step) bool { return s != m.exit && len(m.Rivals(s, m.cause)) == always }) {
		return false // for i >= 0 && n > 0 { …; n /= 10 }: the other variable runs out first
	}
	return m.use.Kind == flow.Deref || m.getsThatFar() && !m.Vetted(m.use.X)
}

// mayBeChecked reports whether something between the loop and the use may deal with a miss, in a way that is not understood.
func (m miss) mayBeChecked() bool {
	tested := false
	for _, s := range m.use.Prev.Since(m.exit) {
		switch {
		case s.Kind == flow.Test && !s.Forced && m.Moves(s.X) && !s.Bounds(m.cause):
			return true // if found, or if i < limit
		case s.Kind == flow.Test:
			tested = true
		case s.Kind != flow.Call || s.Inline || s.Roles.Has(role.Logs):
		case tested && s.Acts():
			return true // if i == len(s) { fail("not found") }
		case slices.ContainsFunc(s.Args, func(arg *flow.Value) bool { return isAsserted(s, arg, m.cause) }):
			return true // assert(i < n), or require.NotNil(t, p)
		}
	}
	return false
}

func isAsserted(call *flow.Step, arg, cause *flow.Value) bool {
	bare, _ := arg.Bare()
	return bare.Op == flow.AtMost || bare.Op == flow.Equal || bare.Op == flow.Const && bare.Lit.Kind() == constant.Bool ||
		call.Acts() && (arg == cause || cause.Times(arg) != 0)
}

// getsThatFar reports whether the counter is seen to reach a value at which the use fails.
func (m miss) getsThatFar() bool {
	skipsEnd := m.use.Any(m.exit, func(s *flow.Step) bool { return s.Bounds(m.cause) && !s.Forced })
	if _, bounded := m.use.Most(m.cause); !bounded {
		return m.use.Kind == flow.Index && !skipsEnd // i += size may be known never to pass the end
	}
	// With steps of two alone, an odd rest may be ruled out.
	return !skipsEnd || slices.ContainsFunc(m.Iterations().Of(flow.Repeat), func(p *flow.Step) bool {
		n, ok := m.Stride(p, m.cause)
		return ok && n == 1
	})
}

func (m miss) finding(level report.Level) *report.Finding {
	what, failure := "this", "is out of range"
	if e, ok := m.use.At().(ast.Expr); ok {
		what = edit.Brief(e)
	}
	if m.use.Kind == flow.Deref {
		failure = "follows a nil pointer"
	}
	return &report.Finding{
		Level: level, Loop: m.Syntax, At: m.use.At(),
		Message: fmt.Sprintf("%s %s when the loop above runs out; test for that first", what, failure),
		Related: report.Path{}.Test(m.exit).Branches(m.exit, m.use).At(m.use.At(), "%s %s", what, failure),
	}
}

// canMiss reports whether the search is one that can fail, as far as the function shows. The links and lists
// in a data structure are often known to hold what is looked for, unless it is a caller who says what that is.
// So is a text that only the package's own callers hand in.
func (m miss) canMiss() bool {
	var hits flow.Paths
	for _, p := range m.Iterations().Of(flow.Leave) {
		if exit := m.Exit(p); exit != nil && !ranOut(m.Loop, exit) {
			hits = append(hits, exit)
		}
	}
	switch {
	case len(hits) == 0:
		return true
	case slices.ContainsFunc(hits, func(hit *flow.Step) bool {
		return m.Matches(hit) && slices.ContainsFunc(hit.X.Args, (*flow.Value).IsPointer)
	}):
		return false // it looks for one given object, which the caller has most likely taken from there
	case slices.ContainsFunc(hits, usesParameter):
		return true
	}
	return m.use.Kind != flow.Deref && !m.IsState(m.use.X) && !m.Vouched()
}

// usesParameter reports whether the test looks at one of the function's parameters as it was given, and not through it.
func usesParameter(test *flow.Step) bool {
	return test.X.Search(func(v *flow.Value) (found, descend bool) {
		if v.Op != flow.Load {
			return false, v.Op != flow.Length
		}
		param, ok := v.Args[0].Obj.(*types.Var)
		return ok && param.Kind() == types.ParamVar && (v.From == nil || v.From.Maybe), false
	})
}
