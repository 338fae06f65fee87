package leakyvar

import (
	"fmt"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/local"
	"github.com/loopvet/loopvet/internal/loop"
	"github.com/loopvet/loopvet/internal/match"
	"github.com/loopvet/loopvet/internal/report"
)

const (
	longPrelude  = 3 // variables of state, from which a prelude counts as long
	widestHeader = 4 // variables, beyond which a header is harder to read than a prelude
)

// checkPrelude reports a run of declarations before l whose variables carry its state and are used nowhere else.
func checkPrelude(c *report.Context, l *loop.Loop) {
	state := preludeState(c, l)
	if len(state) < longPrelude {
		return
	}
	var vars []*local.Var
	for _, t := range state {
		vars = append(vars, t.v)
	}
	fix := c.File.Change("Declare " + nameList(vars) + " in the loop's header")
	init, _ := match.AsAssignment(l.Init)
	if l.Range != nil || l.Init != nil && !init.Declares || len(init.Lhs)+len(vars) > widestHeader {
		fix.Refuse(l.Stmt.Pos(), "the header has no room for them")
	}
	moveTenants(c, fix, state)
	c.Report(report.Finding{
		Level:   report.Strict,
		Loop:    l,
		At:      state[0].name,
		Message: fmt.Sprintf("%s are the state of the loop alone; declare them in its header, or give the loop a function of its own", nameList(vars)),
		Related: []analysis.RelatedInformation{report.See(l.Header(), "the loop")},
		Fix:     fix,
	})
}

// preludeState returns the variables, declared directly before l, that only l uses and that it changes and carries along.
func preludeState(c *report.Context, l *loop.Loop) (state []*tenant) {
	start := len(l.Before)
	for start > 0 && len(c.Names(l.Before[start-1])) > 0 {
		start--
	}
	steers := steering(c.Func, l)
	for _, v := range c.Declared(l.Before[start:]...) {
		if len(v.In(l.Stmt)) < len(v.Refs)-1 || !loop.Changes(l.Stmt, v) || slices.Contains(steers, v) {
			continue
		}
		decl, ok := declarationOf(c.Func, v)
		if g := c.Graph(); ok && g.Read(v, g.Before(l.Body)) {
			t := &tenant{binding: decl, stays: []stay{{l, &decl}}}
			if t.block = t.prove(c); decl.tuple {
				t.block = edit.Because(decl.value.Pos(), "%s is one of several results", v.Name())
			}
			state = append(state, t)
		}
	}
	return state
}
