// Package overrun finds a loop that indexes past its bound.
package overrun

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// Rule is nested/overrun. It asks: does the loop get past a bound that the author knows of?
//
//	for i := 0; i <= len(s); i++ {
//		use(s[i])
//	}
//
// Where nothing is known of an index, the rule has nothing to say. The
// evidence is a test that the author wrote, and that is not enough.
var Rule = report.Rule{Name: "overrun", Level: report.Bugs, Check: check}

func check(c *report.Context) {
	reported := map[ast.Node]bool{}
	for _, l := range slices.Backward(c.Loops) { // inner loops first
		var found []report.Finding
		if mayPass(c, l) {
			found = indices(c, c.Flow(l))
		}
		if l.Range == nil && flow.WalksLinks(c.Func, l) {
			found = append(found, links(c, c.Flow(l))...)
		}
		// One fault often spoils several accesses, so the first stands for all.
		for _, level := range []report.Level{report.Bugs, report.Strict} {
			i := slices.IndexFunc(found, func(f report.Finding) bool { return f.Level == level })
			if i < 0 {
				continue
			}
			if !reported[found[i].At] && !c.Flow(l).Recovers() {
				found[i].Level = max(level, report.BugIf(c.Exposed()))
				c.Report(found[i])
			}
			break
		}
		for _, f := range found {
			reported[f.At] = true
		}
	}
}

// An access is an index that is out of range if excess is above zero.
type access struct {
	*flow.Loop
	step    *flow.Step
	excess  *flow.Value
	counter *flow.Value // the one term of excess that the loop moves, or nil
}

// indices returns a finding for each index in the loop that can get out of range.
func indices(c *report.Context, l *flow.Loop) (found []report.Finding) {
	for s := range l.Iterations().Steps(l.Head()) {
		for _, excess := range s.Excesses() {
			a := access{l, s, excess, counterIn(l, excess)}
			if f := a.examine(c); f != nil {
				found = append(found, *f)
			}
		}
	}
	return found
}

func (a access) examine(c *report.Context) (f *report.Finding) {
	most, bounded := a.step.Most(a.excess)
	if bounded && most == 1 {
		if f = a.wrongStart(); f == nil {
			f = a.weakGuard()
		}
	}
	if f != nil || a.counter == nil || a.step.Kind != flow.Index {
		return f
	}
	f = a.steppedOver()
	// That a length is at least 0 is no bound of the author's.
	if f == nil && (!bounded || most == 1 && a.counter.Op == flow.Length) {
		f = a.unbounded(c)
	}
	return f
}

// takesInput reports whether the sequence may be malformed for all that the function knows: it is
// text that the function can turn down with an error. A list of words other than os.Args has most
// often been put together, or checked, before.
func (a access) takesInput() bool {
	if a.step.Via != nil || !flow.IsText(a.step.X.Type) {
		return false // a lexer's helpers often leave it to a recover further up
	}
	if list, ok := typeset.Core(a.step.X.Type).(*types.Slice); ok && typeset.All(list.Elem(), types.IsString) {
		return a.step.X.Global() && a.step.X.Owner().Obj.Pkg().Path() == "os"
	}
	return a.returnsError()
}

func (a access) returnsError() bool {
	results := a.Type.Results
	return results.NumFields() > 0 && flow.IsError(a.Info.TypeOf(results.List[len(results.List)-1].Type))
}

func counterIn(l *flow.Loop, excess *flow.Value) (counter *flow.Value) {
	for t, times := range excess.Terms() {
		if !l.Moves(t) {
			continue
		}
		if counter != nil || l.Counter(t) == nil || times*times != 1 {
			return nil
		}
		counter = t
	}
	return counter
}

// creeping returns the iterations that move the counter by one towards the failure. With one of them, it can take any value.
func (a access) creeping() flow.Paths {
	return a.Iterations().Of(flow.Repeat).Where(func(p *flow.Step) bool {
		n, ok := a.Stride(p, a.excess)
		return ok && n == 1
	})
}

func (a access) isElement(v *flow.Value) bool {
	return v.Op == flow.Element && v.Args[0] == a.step.X.Base()
}

// text returns the access as the source spells it.
func (a access) text() string { return edit.Brief(a.step.At().(ast.Expr)) }

// finding ends the path with the failure.
func (a access) finding(level report.Level, path report.Path, format string, args ...any) *report.Finding {
	return &report.Finding{
		Level: level, Loop: a.Syntax, At: a.step.At(), Message: fmt.Sprintf(format, args...),
		Related: path.At(a.step.At(), "%s is out of range", a.text()),
	}
}
