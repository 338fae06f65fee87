package locals

import (
	"go/ast"
	"slices"
	"sync"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// A style tells the moves that suit the way in which a function declares its variables.
type style struct {
	*report.Context
	movable func() map[*local.Var]bool
}

func styleOf(c *report.Context) style {
	return style{c, sync.OnceValue(func() map[*local.Var]bool { return movable(c) })}
}

// leaveCleanly reports whether the code reads well without the bindings. It does not if one has
// a comment beside it, which would stray, or if the move would leave a list of declarations half done.
func (c style) leaveCleanly(fix *edit.Change, going []binding) bool {
	for i, b := range going {
		if beside := fix.Beside(b.part()); beside != "" && !edit.HoldsDirective(beside) {
			return false
		}
		if b.spec != nil && (i == 0 || going[i-1].stmt != b.stmt) && c.breaksList(b.stmt, going) {
			return false
		}
	}
	return true
}

// breaksList reports whether the var statement s belongs to a list of declarations that its author keeps together.
// Variables that another fix takes away do not hold the list together.
func (c style) breaksList(s ast.Stmt, going []binding) bool {
	stays := func(v *local.Var) bool {
		return !slices.ContainsFunc(going, func(b binding) bool { return b.v == v }) && !c.movable()[v]
	}
	own, staying := c.Declared(s), 0
	for _, v := range own {
		if !stays(v) {
			continue
		}
		if staying++; c.servesLoopsOnly(v) {
			return true // var line, name string, where name has to stay although it is as much the loop's own
		}
	}
	if 2*staying > len(own) {
		return true // var h, t, j1, j2 int, without h
	}
	for _, neighbour := range c.declarationsAround(s) {
		if slices.ContainsFunc(c.Declared(neighbour), func(v *local.Var) bool { return c.isPredeclared(v) && stays(v) }) {
			return true // var src string, above a var dst string that has to stay
		}
	}
	return false
}

// maxNeighbours is how many declarations on either side of one are looked at.
const maxNeighbours = 8

// declarationsAround returns s and the var statements that adjoin it.
func (c style) declarationsAround(s ast.Stmt) []ast.Stmt {
	site := c.Site(s)
	declares := func(i int) bool {
		if i < 0 || i >= len(site.List) || max(i-site.Index, site.Index-i) > maxNeighbours {
			return false
		}
		_, ok := site.List[i].(*ast.DeclStmt)
		return ok
	}
	from, to := site.Index, site.Index+1
	for declares(from - 1) {
		from--
	}
	for declares(to) {
		to++
	}
	return site.List[from:to]
}

// servesLoopsOnly reports whether v is declared without a value, and only the bodies of loops mention it, starting with a write.
func (c style) servesLoopsOnly(v *local.Var) bool {
	if len(v.Refs) < 2 || v.Init != nil || v.Refs[1].Use == local.Read || v.Refs[1].Use == local.Read|local.Write {
		return false
	}
	return !slices.ContainsFunc(v.Refs[1:], func(ref local.Ref) bool { return outermostUser(c.Func, ref) == nil })
}

// isPredeclared reports whether v is declared ahead of its first value, as in C. One err for a whole function is usual in any style.
func (c style) isPredeclared(v *local.Var) bool {
	decl, ok := declarationOf(c.Func, v)
	if !ok || decl.value != nil || v.Shared() || flow.IsError(v.Obj.Type()) {
		return false
	}
	return !c.Graph().Read(v, c.Graph().After(decl.stmt))
}

// movable returns the variables for which scope or setup has a plain fix.
func movable(c *report.Context) map[*local.Var]bool {
	vars := map[*local.Var]bool{}
	for _, t := range loopVarsOf(c) {
		vars[t.v] = t.block == nil
	}
	merging, _ := splitMerging(c, slices.DeleteFunc(scratches(c), func(s *scratch) bool { return s.prove(c) != nil }))
	for _, s := range merging {
		vars[s.v] = true
	}
	return vars
}
