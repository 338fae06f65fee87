package locals

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/match"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// A declMove holds the scratch variables that one fix moves.
type declMove struct {
	*report.Context
	moving map[*local.Var]*scratch
}

func newDeclMove(c *report.Context, group []*scratch) declMove {
	r := declMove{c, map[*local.Var]*scratch{}}
	for _, s := range group {
		r.moving[s.v] = s
	}
	return r
}

// splitMerging parts the variables that their assignments can declare from those that need a var of their own.
func splitMerging(c *report.Context, group []*scratch) (merging, others []*scratch) {
	if len(group) == 0 {
		return nil, nil
	}
	r := newDeclMove(c, group)
	for known := -1; known < len(others); {
		known = len(others)
		for _, s := range group {
			if r.moving[s.v] != nil && slices.ContainsFunc(s.sites, func(h declSite) bool { return !r.merges(s, h) }) {
				delete(r.moving, s.v) // and so, in the next pass, are those assigned along with it
				others = append(others, s)
			}
		}
	}
	unmoved := func(s *scratch) bool { return r.moving[s.v] == nil }
	return slices.DeleteFunc(slices.Clone(group), unmoved), slices.DeleteFunc(group, func(s *scratch) bool { return !unmoved(s) })
}

// merges reports whether the assignment at h becomes a declaration that reads well.
func (r declMove) merges(s *scratch, h declSite) bool {
	if r.defines(h) {
		return true
	}
	// var limit uint64 = 1 << 62 is usual, but var err error = check() is not.
	return h.single() && len(s.sites) == 1 && edit.IsUntyped(r.Info, h.assign.Rhs[0])
}

// single reports whether the site is a statement that assigns one variable, and so can become var x T = y.
func (h declSite) single() bool { return h.assign == h.stmt && len(h.assign.Lhs) == 1 }

// defines reports whether := in the site's assignment would declare the right variables, with their types, and hide none.
func (r declMove) defines(h declSite) bool {
	if h.assign == nil {
		return false
	}
	a, _ := match.AsAssignment(h.assign)
	for i, target := range a.Lhs {
		id, _ := target.(*ast.Ident)
		v := r.Vars.Named(target)
		switch {
		case id == nil:
			return false
		case id.Name == "_":
		case r.hasSite(v, func(other declSite) bool { return other.assign == h.assign }):
			if !r.File.Declares(a, i, v.Obj.Type()) {
				return false
			}
		case v == nil || h.assign != h.stmt || !r.declaredBeside(v, h.stmt):
			return false
		}
	}
	return true
}

func (r declMove) hasSite(v *local.Var, ok func(declSite) bool) bool {
	return r.moving[v] != nil && slices.ContainsFunc(r.moving[v].sites, ok)
}

// declaredBeside reports whether v is, or will be, declared earlier in the block of s, so that := only assigns to it.
// A bare var that exists for the sake of s does not count: := would make it pointless.
func (r declMove) declaredBeside(v *local.Var, s ast.Stmt) bool {
	block := r.Site(s).Parent
	if v.Obj.Parent() == r.Info.Scopes[block] {
		decl, ok := declarationOf(r.Func, v) // the variable of a type switch has none
		return !ok || decl.value != nil || !loop.Holds(s, v.Refs[1].Node.Pos())
	}
	return r.hasSite(v, func(h declSite) bool {
		return r.Site(h.stmt).Parent == block && h.stmt.Pos() < s.Pos() && (h.assign == nil || h.assign == h.stmt)
	})
}

// moveInside has the fix move the declarations of the group to their sites. It reports whether the result is plainly better.
func moveInside(c *report.Context, own style, fix *edit.Change, group []*scratch) (better bool) {
	var going []binding
	for _, s := range group {
		fix.Drop(s.value)
		going = append(going, s.binding)
	}
	comments := unbind(fix, c.Func, going...)
	better = own.leaveCleanly(fix, going) && !slices.ContainsFunc(group, func(s *scratch) bool { return s.displacesComment(fix, comments) })
	for _, s := range group {
		fix.Insert(s.sites[0].stmt.Pos(), takeLines(&comments, s.ownComments(fix)))
	}
	fix.Insert(group[0].sites[0].stmt.Pos(), comments)
	newDeclMove(c, group).declare(fix, group)
	return better
}

// displacesComment reports whether a comment above the declaration is among those that move, and may not be about the variable.
// One that does not start with its name often heads the whole loop.
func (s *scratch) displacesComment(fix *edit.Change, moving string) bool {
	above := fix.Above(s.part())
	return above != "" && strings.Contains(moving, above) && slices.Index(wordsOf(above), s.v.Name()) != 0
}

// declare writes the new declarations.
func (r declMove) declare(fix *edit.Change, group []*scratch) {
	bare := map[ast.Stmt][]*local.Var{}
	var hosts []ast.Stmt
	merged := map[*ast.AssignStmt]bool{}
	for _, s := range group {
		declared := map[ast.Stmt]bool{} // the blocks in which it has a bare declaration
		for _, h := range s.sites {
			fix.Rely(h.scope)
			switch block := r.Site(h.stmt).Parent; {
			case declared[block]:
			case r.defines(h) || h.single():
				r.merge(fix, s.v, h, merged)
			default:
				r.makeRoom(fix, s.v, h.stmt)
				if declared[block] = true; bare[h.stmt] == nil {
					hosts = append(hosts, h.stmt)
				}
				bare[h.stmt] = append(bare[h.stmt], s.v)
			}
		}
	}
	for _, host := range hosts {
		fix.Insert(host.Pos(), fix.Declare(host.Pos(), bare[host]...))
	}
}

// merge has the site's assignment declare v.
func (r declMove) merge(fix *edit.Change, v *local.Var, h declSite, merged map[*ast.AssignStmt]bool) {
	r.makeRoom(fix, v, h.assign)
	switch {
	case merged[h.assign]:
	case r.defines(h):
		fix.Insert(h.assign.TokPos, ":")
	case r.isZero(h.assign.Rhs[0], v.Obj.Type()):
		fix.Replace(h.assign, strings.TrimSpace(fix.Declare(h.stmt.Pos(), v)))
	default:
		fix.Replace(h.assign.Lhs[0], strings.TrimSpace(fix.Declare(h.stmt.Pos(), v)))
	}
	merged[h.assign] = true
}

// isZero reports whether e spells the zero value of t, which var gives without being told.
func (r declMove) isZero(e ast.Expr, t types.Type) bool {
	literal, ok := e.(*ast.BasicLit)
	return r.Info.Types[e].IsNil() || ok && typeset.All(t, types.IsConstType) && slices.Contains([]string{"0", "0.0", `""`}, literal.Value)
}

// makeRoom gives the fix up unless v can be declared by s, or just before it.
func (r declMove) makeRoom(fix *edit.Change, v *local.Var, s ast.Stmt) {
	site := r.Site(s)
	if other := r.Info.Scopes[site.Parent].Lookup(v.Name()); other != nil {
		fix.Refuse(other.Pos(), "the block declares another %s", v.Name())
	}
	if jump := r.JumpOver(s); jump != nil && site.List != nil {
		fix.Refuse(jump.Pos(), "a goto would jump over the declaration of %s", v.Name())
	}
}

// ownComments returns the comments at the variable's own line of its declaration.
func (s *scratch) ownComments(fix *edit.Change) string {
	extent := fix.Extent(s.part())
	return fix.Comments(extent.From, extent.To)
}

// takeLines removes wanted from text if it is there, and returns what it has removed.
func takeLines(text *string, wanted string) string {
	before, after, found := strings.Cut(*text, wanted)
	if !found {
		return ""
	}
	*text = before + after
	return wanted
}
