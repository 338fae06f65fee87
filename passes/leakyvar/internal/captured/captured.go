// Package captured finds memory that one iteration hands on, and the next one overwrites.
package captured

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// Rule is leakyvar/captured. It asks: does something that outlasts an iteration refer to memory which the next iteration writes?
//
//	var r record
//	for next(&r) {
//		all = append(all, &r)
//	}
var Rule = report.Rule{Name: "captured", Level: report.Bugs, Check: check}

func check(c *report.Context) {
	reported := map[ast.Node]bool{}
	for _, l := range slices.Backward(c.Loops) { // inner loops first
		if !sharesVariable(c, l) && !borrows(c, l) && !refills(c, l) {
			continue
		}
		f := c.Flow(l)
		tries := map[ast.Node]int{}
		told := map[*flow.Value]bool{} // one finding stands for all the places that keep one pointer
		for _, p := range f.Iterations().Of(flow.Repeat) {
			for _, e := range escapes(c, f, p) {
				at := e.step.At()
				if reported[at] || tries[at] == maxTries {
					continue
				}
				if h, ok := e.hazard(); ok && !e.awaited() {
					if tries[at]++; e.happens(h) {
						if reported[at] = true; !told[h.reference] || h.reference.Op != flow.Address {
							c.Report(e.finding(h))
						}
						told[h.reference] = true
					}
				}
			}
		}
	}
}

// maxTries is on how many paths one escape is followed into the next iteration.
const maxTries = 3

// outlasts reports whether all iterations of l share v. From Go 1.22 each has its own copy of the header's variables.
func outlasts(c *report.Context, l *loop.Loop, v *local.Var) bool {
	if !declaredAround(l, v.Obj) {
		return false
	}
	return !loop.Holds(l.Stmt, v.Obj.Pos()) || !c.File.AtLeast("go1.22")
}

// declaredAround reports whether obj is in scope at the start of l's body. A helper's variables are not: each call has its own.
func declaredAround(l *loop.Loop, obj types.Object) bool {
	scope := obj.Parent()
	return scope != nil && (scope == obj.Pkg().Scope() || scope.Contains(l.Body.Pos()) && obj.Pos() < l.Body.Pos())
}

// A hazard is memory that escapes from an iteration, and that the iteration has written.
type hazard struct {
	reference *flow.Value // the pointer, slice, map or closure
	overwrite *flow.Step
	name      string // of the memory
	message   string
	repair    func() *edit.Change // may be nil
}

func (e escape) hazard() (hazard, bool) {
	for _, v := range e.held(e.value) {
		for _, form := range []func(*flow.Value) (hazard, bool){e.lent, e.refilled, e.variable, e.bufferInClosure} {
			if h, ok := form(v); ok {
				h.reference = v
				return h, true
			}
		}
	}
	return hazard{}, false
}

func (e escape) finding(h hazard) report.Finding {
	f := report.Finding{
		Level: report.BugIf(!e.meantToBeShared(h)), Loop: e.Syntax, At: e.step.At(), Message: h.message,
		Related: report.Path{}.At(e.step.At(), "%s refers to %s", e.holder(), h.name).
			At(h.overwrite.At(), "the next iteration overwrites %s", h.name),
	}
	if h.repair != nil && f.Level == report.Bugs {
		f.Fix = h.repair()
	}
	return f
}

// meantToBeShared reports whether the memory may be one for all iterations on purpose.
func (e escape) meantToBeShared(h hazard) bool {
	if h.reference.Op != flow.Closure {
		return false
	}
	if e.kind == assigned {
		return true // a closure that replaces the previous one may be meant to see the latest value
	}
	// A field of the receiver is state, which a goroutine reads as it then is.
	if h.overwrite.Kind != flow.Write || h.overwrite.X.Op != flow.Field || h.overwrite.X.Owner() == nil {
		return false
	}
	v, ok := h.overwrite.X.Owner().Obj.(*types.Var)
	return ok && v.Kind() == types.RecvVar
}
