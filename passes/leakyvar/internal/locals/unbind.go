package locals

import (
	"go/ast"
	"slices"
	"strings"
	"unicode"

	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/edit"
)

// unbind takes the bindings out of their statements, and deletes those that
// are left empty. A tuple must go whole, and the caller answers for the values.
// It returns the comments that belong with what went, for the caller to put back.
func unbind(fix *edit.Change, fn *loop.Func, list ...binding) (comments string) {
	gone := map[ast.Expr]bool{}
	for _, b := range list {
		gone[b.name] = true
		fix.Move(b.v)
	}
	for _, b := range list {
		b.dropBlanks(gone)
	}
	done := map[ast.Node]bool{}
	for _, b := range list {
		part := ast.Node(b.stmt)
		last := survivor(fix, b.stmt, gone)
		if b.spec != nil && last == nil && !emptied(b.stmt.(*ast.DeclStmt), gone) {
			part = b.spec
		}
		switch {
		case done[part]:
		case last != nil:
			ungroup(fix, b.stmt.(*ast.DeclStmt), last)
		default:
			comments += b.cut(fix, fn, part, gone)
		}
		done[part] = true
	}
	return comments
}

// dropBlanks adds to gone the blanks that would be all that is left of b's specification or
// declaration. They have no value, so "var _ T" would say nothing.
func (b binding) dropBlanks(gone map[ast.Expr]bool) {
	decl, ok := b.stmt.(*ast.DeclStmt)
	if !ok {
		return
	}
	for _, specs := range [][]ast.Spec{{b.spec}, specsOf(decl)} {
		var blanks []*ast.Ident
		needed := false
		for _, spec := range specs {
			value := spec.(*ast.ValueSpec)
			for _, name := range value.Names {
				if name.Name == "_" && len(value.Values) == 0 {
					blanks = append(blanks, name)
				} else {
					needed = needed || !gone[name]
				}
			}
		}
		for _, name := range blanks {
			gone[name] = gone[name] || !needed
		}
	}
}

// survivor returns the specification that is all that stays, and stays whole, of a var group without comments; or nil.
func survivor(fix *edit.Change, s ast.Stmt, gone map[ast.Expr]bool) (last ast.Spec) {
	decl, ok := s.(*ast.DeclStmt)
	if !ok || fix.Comments(s.Pos(), s.End()) != "" {
		return nil
	}
	for _, spec := range specsOf(decl) {
		names := spec.(*ast.ValueSpec).Names
		switch staying := slices.DeleteFunc(slices.Clone(names), func(name *ast.Ident) bool { return gone[name] }); {
		case len(staying) == 0:
		case last != nil || len(staying) < len(names):
			return nil
		default:
			last = spec
		}
	}
	return last
}

// ungroup reduces a var group to one of its specifications.
func ungroup(fix *edit.Change, s *ast.DeclStmt, last ast.Spec) {
	for _, spec := range specsOf(s) {
		if spec != last {
			fix.Drop(spec.(*ast.ValueSpec).Type)
		}
	}
	fix.Replace(s, "var "+fix.Text(last))
}

func emptied(s *ast.DeclStmt, gone map[ast.Expr]bool) bool {
	return !slices.ContainsFunc(specsOf(s), func(spec ast.Spec) bool {
		value, ok := spec.(*ast.ValueSpec)
		return !ok || slices.ContainsFunc(value.Names, func(name *ast.Ident) bool { return !gone[name] })
	})
}

// cut rewrites part, which is b's statement or specification, without the names that are gone.
func (b binding) cut(fix *edit.Change, fn *loop.Func, part ast.Node, gone map[ast.Expr]bool) (comments string) {
	var left, right []string
	op := "="
	names, values := b.sides()
	for i, name := range names {
		id, _ := name.(*ast.Ident)
		if gone[name] || b.tuple {
			continue
		}
		if left = append(left, fix.Text(name)); len(values) > 0 {
			right = append(right, fix.Text(values[i]))
		}
		if b.spec == nil && id != nil && id.Name != "_" && fn.Info.Defs[id] != nil {
			op = ":="
		}
	}
	if left == nil {
		return b.remove(fix, fn, part, gone)
	}
	text := strings.Join(left, ", ")
	if b.spec != nil && b.spec.Type != nil {
		text += " " + fix.Text(b.spec.Type)
	}
	if right != nil {
		text += " " + op + " " + strings.Join(right, ", ")
	}
	fix.Replace(part, text)
	return ""
}

// vacated reports whether all goes that a comment above s could head: s and the rest of its paragraph.
func vacated(fix *edit.Change, fn *loop.Func, s ast.Stmt, gone map[ast.Expr]bool) bool {
	site := fn.Site(s)
	for _, next := range site.List[site.Index+1:] {
		if fix.EndsParagraph(s) {
			return true
		}
		goes := false
		switch next := next.(type) {
		case *ast.DeclStmt:
			goes = emptied(next, gone)
		case *ast.AssignStmt:
			goes = !slices.ContainsFunc(next.Lhs, func(name ast.Expr) bool { return !gone[name] })
		}
		if !goes || fix.Above(next) != "" {
			return false
		}
		s = next
	}
	return false
}

// remove deletes part. A comment above it goes too if it names the variable or
// would be left heading nothing; otherwise it heads the paragraph.
func (b binding) remove(fix *edit.Change, fn *loop.Func, part ast.Node, gone map[ast.Expr]bool) (comments string) {
	for n := range ast.Preorder(part) {
		if spec, ok := n.(*ast.ValueSpec); ok && spec.Type != nil {
			fix.Drop(spec.Type)
		}
	}
	extent, above := fix.Extent(part), fix.Above(part)
	stranded := above != "" && part == b.stmt && vacated(fix, fn, b.stmt, gone)
	if !stranded && !slices.Contains(wordsOf(above), b.v.Name()) {
		extent.From = part.Pos()
	}
	if part != b.stmt {
		extent = fix.Terminated(extent) // var (x int; y error)
	}
	fix.Remove(extent)
	if b.value != nil && loop.Holds(extent, b.value.Pos()) {
		return fix.Comments(extent.From, b.value.Pos()) + fix.Comments(b.value.End(), extent.To)
	}
	return fix.Comments(extent.From, extent.To)
}

func wordsOf(comment string) []string {
	return strings.FieldsFunc(comment, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// part returns the variable's own line of its declaration.
func (b binding) part() ast.Node {
	if b.spec != nil && len(specsOf(b.stmt.(*ast.DeclStmt))) > 1 {
		return b.spec
	}
	return b.stmt
}
