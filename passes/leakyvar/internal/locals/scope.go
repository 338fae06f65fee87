package locals

import (
	"cmp"
	"go/ast"
	"go/token"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/match"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// Scope is the rule leakyvar/scope. It moves a loop variable into the headers of the loops that use it.
//
//	var i int
//	for i = 0; i < n; i++ {…}    =>    for i := 0; i < n; i++ {…}
//	i = 1
//	for i < n {…; i *= 2}        =>    for i := 1; i < n; i *= 2 {…}
//
// Every mention of the variable is in such a loop or gives it its first value,
// so no value passes from one run of a loop to another. The variable must not
// be shared, since a header makes a new one for each iteration.
var Scope = report.Rule{
	Name:  "scope",
	Level: report.Tidy,
	Check: checkScope,
}

// A loopVar is a variable that is declared outside its loops, although only they use it.
type loopVar struct {
	binding // its declaration
	uses    []loopUse
	block   *edit.Obstacle
}

// A loopUse is one loop's use of a loop variable.
type loopUse struct {
	loop  *loop.Loop
	start *binding // what sets the variable before the loop; nil if the header does
}

func checkScope(c *report.Context) {
	own := styleOf(c)
	for _, group := range fixGroups(c.Func, loopVarsOf(c)) {
		reportScope(c, own, group)
	}
}

// loopVarsOf returns the variables that steer loops and serve nothing else, in the order of their declarations.
func loopVarsOf(c *report.Context) []*loopVar {
	steered := map[*local.Var][]*loop.Loop{}
	var vars []*local.Var
	for _, l := range c.Loops {
		for _, v := range steering(c.Func, l) {
			if steered[v] == nil {
				vars = append(vars, v)
			}
			steered[v] = append(steered[v], l)
		}
	}
	var loopVars []*loopVar
	for _, v := range vars {
		if t := newLoopVar(c, v, steered[v]); t != nil {
			loopVars = append(loopVars, t)
		}
	}
	slices.SortFunc(loopVars, func(a, b *loopVar) int { return cmp.Compare(a.name.Pos(), b.name.Pos()) })
	return loopVars
}

// steering returns the variables from outside l that its header sets, or tests and the loop steps.
func steering(fn *loop.Func, l *loop.Loop) []*local.Var {
	var vars []*local.Var
	add := func(v *local.Var) {
		if v != nil && !loop.Holds(l.Stmt, v.Obj.Pos()) && fn.Owns(v) && !slices.Contains(vars, v) {
			vars = append(vars, v)
		}
	}
	for _, target := range headerTargets(l) {
		add(fn.Vars.Named(target))
	}
	if a, ok := match.AsAssignment(l.Init); l.Range != nil || l.Init != nil && (!ok || !a.Declares) {
		return vars
	}
	if l.Cond != nil && l.Init == nil {
		for _, ref := range fn.Vars.In(l.Cond) {
			if slices.ContainsFunc(ref.Var.In(l.Body), func(r local.Ref) bool { return r.Use&local.Write != 0 }) {
				add(ref.Var)
			}
		}
	}
	for _, v := range stepped(fn, cmp.Or(l.Post, finalStep(fn, l))) {
		add(v)
	}
	return vars
}

// headerTargets returns what the header assigns to, with = and not :=, before the body first runs.
func headerTargets(l *loop.Loop) []ast.Expr {
	if l.Range != nil && l.Range.Tok == token.ASSIGN {
		return slices.DeleteFunc([]ast.Expr{l.Range.Key, l.Range.Value}, func(e ast.Expr) bool { return e == nil })
	}
	if init, ok := l.Init.(*ast.AssignStmt); ok && init.Tok == token.ASSIGN {
		return init.Lhs
	}
	return nil
}

// stepped returns the variables that s assigns, or nil if it does anything else.
func stepped(fn *loop.Func, s ast.Stmt) (vars []*local.Var) {
	var targets []ast.Expr
	switch s := s.(type) {
	case *ast.IncDecStmt:
		targets = []ast.Expr{s.X}
	case *ast.AssignStmt:
		targets = s.Lhs
	}
	for _, target := range targets {
		if v := fn.Vars.Named(target); v != nil {
			vars = append(vars, v)
		} else if !isBlank(target) {
			return nil
		}
	}
	return vars
}

func isBlank(e ast.Expr) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Name == "_"
}

// finalStep returns the body's last statement if that steps what the condition
// tests, and would do the same as the post statement of a loop that has none.
func finalStep(fn *loop.Func, l *loop.Loop) ast.Stmt {
	if l.Init != nil || l.Post != nil || len(l.Continues) > 0 || len(l.Body.List) < 2 {
		return nil
	}
	last := l.Body.List[len(l.Body.List)-1]
	if !loop.Mentions(l.Cond, stepped(fn, last)...) || len(fn.Names(last)) > 0 {
		return nil
	}
	for n := range ast.Preorder(last) {
		if id, ok := n.(*ast.Ident); ok && fn.Info.Uses[id] != nil && loop.Holds(l.Body, fn.Info.Uses[id].Pos()) {
			return nil
		}
	}
	return last
}

// newLoopVar returns v as a variable of the loops, which are in source order, or nil if other code uses it too.
func newLoopVar(c *report.Context, v *local.Var, loops []*loop.Loop) *loopVar {
	decl, declared := declarationOf(c.Func, v)
	if !declared {
		return nil
	}
	t, refs := &loopVar{binding: decl}, v.Refs[1:]
	for _, l := range loops {
		inside := v.In(l.Stmt)
		if len(refs) == 0 || refs[0].Node.Pos() > inside[0].Node.Pos() {
			continue // an outer loop has taken it
		}
		s, ok := useOf(c.Func, l, v, refs)
		if !ok || c.Suppressed(l) {
			return nil
		}
		t.uses, refs = append(t.uses, s), v.From(l.Stmt.End())
	}
	if len(refs) > 0 {
		return nil
	}
	t.block = t.prove(c)
	return t
}

// useOf finds what gives v its first value for l. Refs are the mentions
// after the declaration that earlier loops do not account for.
func useOf(fn *loop.Func, l *loop.Loop, v *local.Var, refs []local.Ref) (loopUse, bool) {
	adjacent := loop.Holds(l.Stmt, refs[0].Node.Pos())
	if slices.ContainsFunc(headerTargets(l), func(e ast.Expr) bool { return fn.Vars.Named(e) == v }) {
		start := ast.Node(l.Init)
		if l.Range != nil {
			start = l.Header()
		}
		return loopUse{loop: l}, adjacent && len(v.In(start)) == 1
	}
	ref := refs[0]
	if adjacent && len(refs) == len(v.Refs)-1 {
		ref = v.Refs[0]
	} else if adjacent || !loop.Holds(l.Stmt, refs[1].Node.Pos()) {
		return loopUse{}, false
	}
	start, ok := bindingAt(fn, ref)
	site := fn.Site(start.stmt)
	return loopUse{l, &start}, ok && site.Loop == l.Outer && loop.Holds(site.Parent, l.Stmt.Pos()) && !loop.Mentions(l.Init, v)
}

// partners returns what gets its first value along with the loop variable, and cannot be split from it.
func (s loopUse) partners() (targets []ast.Expr) {
	if s.start == nil {
		targets = headerTargets(s.loop)
	} else if s.start.tuple {
		targets, _ = s.start.sides()
	}
	return slices.DeleteFunc(slices.Clone(targets), isBlank)
}

// fixGroups groups the loop variables that must or should move in one fix: those
// that share a loop or a declaration. One that cannot move stands alone.
func fixGroups(fn *loop.Func, loopVars []*loopVar) (groups [][]*loopVar) {
	blockPartners(fn, loopVars)
	index := map[ast.Stmt]int{}
	for _, t := range loopVars {
		keys := []ast.Stmt{t.stmt}
		for _, s := range t.uses {
			keys = append(keys, s.loop.Stmt)
		}
		if groups = append(groups, []*loopVar{t}); t.block != nil {
			continue
		}
		own := len(groups) - 1
		for _, key := range keys {
			if other, ok := index[key]; ok && other != own {
				groups[own], groups[other] = append(groups[other], groups[own]...), nil
				for key := range index {
					if index[key] == other {
						index[key] = own
					}
				}
			}
			index[key] = own
		}
	}
	return slices.DeleteFunc(groups, func(group []*loopVar) bool { return group == nil })
}

// blockPartners holds back each loop variable that has a partner which cannot move into the same header.
func blockPartners(fn *loop.Func, loopVars []*loopVar) {
	byVar := map[*local.Var]*loopVar{}
	for _, t := range loopVars {
		byVar[t.v] = t
	}
	for changed := true; changed; {
		changed = false
		for _, t := range loopVars {
			if t.block == nil {
				t.block = t.tied(fn, byVar)
				changed = changed || t.block != nil
			}
		}
	}
}

func (t *loopVar) tied(fn *loop.Func, loopVars map[*local.Var]*loopVar) *edit.Obstacle {
	for _, s := range t.uses {
		for _, name := range s.partners() {
			other := loopVars[fn.Vars.Named(name)]
			if other == nil || other.block != nil || !slices.ContainsFunc(other.uses, func(o loopUse) bool { return o.loop == s.loop }) {
				return edit.Because(name.Pos(), "%s is assigned along with it, and must stay outside", edit.Brief(name))
			}
		}
	}
	return nil
}
