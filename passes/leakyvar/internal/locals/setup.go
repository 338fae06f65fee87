package locals

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"sort"

	"golang.org/x/tools/go/analysis"

	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// Setup is the rule leakyvar/setup. It moves scratch variables into the body of the loop that uses them.
//
//	var lo, hi int
//	for … {                      for … {
//		lo, hi = split(x)    =>      lo, hi := split(x)
//	}                            }
//
// No mention of the variable stands outside the bodies of loops, and no path
// from the start of a body reads it before assigning it, so no value passes
// from one iteration to another. It must not be shared, or a pointer or closure
// could tell one variable from many. Those that steer a loop are left to [Scope].
var Setup = report.Rule{
	Name:  "setup",
	Level: report.Tidy,
	Check: checkSetup,
}

// A scratch is a variable that carries nothing into, between or out of the iterations of its loops.
type scratch struct {
	binding              // its declaration
	loops   []*loop.Loop // the outermost that use it
	sites   []declSite   // where it can be declared instead
}

func checkSetup(c *report.Context) {
	groups, own := map[*loop.Loop][]*scratch{}, styleOf(c)
	for _, s := range scratches(c) {
		if obstacle := s.prove(c); obstacle != nil {
			reportScratch(c, own, report.Strict, []*scratch{s}, obstacle)
		} else {
			groups[s.loops[0]] = append(groups[s.loops[0]], s)
		}
	}
	for _, l := range c.Loops {
		// Moving a bare declaration gains little: it often stands outside so that := does not hide another variable.
		merging, others := splitMerging(c, groups[l])
		for _, s := range others {
			s.sites = siteFinder{c.Func, s.v, false}.sitesOf(s.loops) // one var reads better than several
		}
		reportScratch(c, own, report.TidyIf(len(merging) > 0 && !isBenchmark(c.Func) && !c.IsBenchmark(l)), merging, nil)
		reportScratch(c, own, report.Strict, others, nil)
		if c.Wants(report.Strict) && !c.IsBenchmark(l) {
			checkPrelude(c, l)
		}
	}
}

// isBenchmark reports whether fn takes a *testing.B or *testing.PB. There a variable
// stands outside the loop to keep a value on the heap, and so in the measurement.
func isBenchmark(fn *loop.Func) bool {
	return slices.ContainsFunc(fn.Type.Params.List, func(param *ast.Field) bool {
		name := types.TypeString(fn.Info.TypeOf(param.Type), nil)
		return name == "*testing.B" || name == "*testing.PB"
	})
}

// scratches returns the function's scratch variables, in the order of their declarations.
func scratches(c *report.Context) (found []*scratch) {
	for _, ref := range c.Vars.In(c.Body) {
		if v := ref.Var; ref.Use&local.Declare != 0 && v.Assigned && v.Obj.Kind() == types.LocalVar {
			if s := newScratch(c, v); s != nil {
				found = append(found, s)
			}
		}
	}
	if len(found) == 0 {
		return nil
	}
	steers := map[*local.Var]bool{}
	for _, t := range loopVarsOf(c) {
		steers[t.v] = true
	}
	return slices.DeleteFunc(found, func(s *scratch) bool { return steers[s.v] })
}

// newScratch returns v as a scratch, or nil if it is none.
func newScratch(c *report.Context, v *local.Var) *scratch {
	var loops []*loop.Loop
	for refs := v.Refs[1:]; len(refs) > 0; refs = v.From(loops[len(loops)-1].Stmt.End()) {
		l := outermostUser(c.Func, refs[0])
		if l == nil || refs[0].Use != local.Write || c.Suppressed(l) {
			return nil
		}
		loops = append(loops, l)
	}
	g := c.Graph()
	decl, ok := declarationOf(c.Func, v)
	if !ok || slices.ContainsFunc(loops, func(l *loop.Loop) bool { return g.Read(v, g.Before(l.Body)) }) {
		return nil
	}
	return &scratch{decl, loops, siteFinder{c.Func, v, true}.sitesOf(loops)}
}

// outermostUser returns the outermost loop that has ref in its body, but not the variable's declaration, or nil.
func outermostUser(fn *loop.Func, ref local.Ref) (user *loop.Loop) {
	i := sort.Search(len(fn.Loops), func(i int) bool { return fn.Loops[i].Stmt.Pos() > ref.Node.Pos() })
	if i == 0 {
		return nil
	}
	for l := fn.Loops[i-1]; l != nil && l.Stmt.Pos() > ref.Var.Obj.Pos(); l = l.Outer {
		user = l
	}
	if user == nil || !loop.Holds(user.Body, ref.Node.Pos()) {
		return nil
	}
	return user
}

// prove returns what keeps the variable from moving to its sites, or nil.
func (s *scratch) prove(c *report.Context) *edit.Obstacle {
	if s.v.Shared() {
		return edit.Because(sharedAt(c.Func, s.v).Pos(), "a closure or pointer shares %s, which may outlast the iteration", s.v.Name())
	}
	if obstacle := s.dropObstacle(c); obstacle != nil {
		return obstacle
	}
	for _, h := range s.sites {
		if !slices.ContainsFunc(s.v.In(h.scope), func(r local.Ref) bool { return r.Use == local.Read }) {
			return edit.Because(h.scope.From, "a value of %s is never read", s.v.Name())
		}
	}
	return nil
}

func reportScratch(c *report.Context, own style, level report.Level, group []*scratch, obstacle *edit.Obstacle) {
	if len(group) == 0 || !c.Wants(level) {
		return
	}
	var vars []*local.Var
	var related []analysis.RelatedInformation
	for _, s := range group {
		vars = append(vars, s.v)
		related = append(related, report.See(s.v.Refs[1].Node, "%s is first set here", s.v.Name()))
	}
	fix := c.File.Change("Declare " + nameList(vars) + " inside the loop")
	if fix.Block(obstacle); obstacle == nil && !moveInside(c, own, fix, group) {
		level = report.Strict
	}
	message := "%s is declared outside the loop, but carries nothing between iterations; declare it where it is set"
	if len(vars) > 1 {
		message = "%s are declared outside the loop, but carry nothing between iterations; declare them where they are set"
	}
	c.Report(report.Finding{Level: level, Loop: group[0].loops[0], At: group[0].name, Message: fmt.Sprintf(message, nameList(vars)), Related: related, Fix: fix})
}
