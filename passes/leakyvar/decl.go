package leakyvar

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"unicode"

	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/local"
	"github.com/loopvet/loopvet/internal/loop"
)

// A binding is one variable's share of a var, := or = statement.
type binding struct {
	v     *local.Var
	name  *ast.Ident
	stmt  ast.Stmt
	spec  *ast.ValueSpec // nil unless stmt is a var declaration
	value ast.Expr       // nil for the zero value
	tuple bool           // value yields several results, of which this is one
}

// declarationOf returns the declaration of v, if that is a statement in one of fn's blocks.
func declarationOf(fn *loop.Func, v *local.Var) (binding, bool) {
	b, ok := bindingAt(fn, v.Refs[0])
	return b, ok && v.Refs[0].Use&local.Declare != 0 // the symbol of a type switch has none
}

// bindingAt returns the binding whose name is ref, if that is a statement in one of fn's blocks.
func bindingAt(fn *loop.Func, ref local.Ref) (binding, bool) {
	name, _ := ref.Node.(*ast.Ident)
	if name == nil || ref.Use&(local.Write|local.Read) != local.Write {
		return binding{}, false
	}
	node := fn.Graph().At(name.Pos())
	if node == nil || fn.Site(node.Stmt).List == nil {
		return binding{}, false
	}
	b := binding{v: ref.Var, name: name, stmt: node.Stmt}
	if decl, ok := b.stmt.(*ast.DeclStmt); ok {
		for _, spec := range specsOf(decl) {
			if loop.Holds(spec, name.Pos()) {
				b.spec, _ = spec.(*ast.ValueSpec)
			}
		}
	}
	names, values := b.sides()
	i := slices.Index(names, ast.Expr(name))
	if i >= 0 && len(values) > 0 {
		b.value, b.tuple = values[min(i, len(values)-1)], len(values) < len(names)
	}
	return b, i >= 0
}

func specsOf(s *ast.DeclStmt) []ast.Spec {
	if decl, ok := s.Decl.(*ast.GenDecl); ok {
		return decl.Specs
	}
	return nil
}

// sides returns all the names and values of the assignment or specification that b is part of.
func (b binding) sides() (names, values []ast.Expr) {
	if assign, ok := b.stmt.(*ast.AssignStmt); ok {
		return assign.Lhs, assign.Rhs
	}
	if b.spec == nil {
		return nil, nil
	}
	for _, name := range b.spec.Names {
		names = append(names, name)
	}
	return names, b.spec.Values
}

// unbind takes the bindings out of their statements, and deletes those that
// are left empty. A tuple must go whole, and the caller answers for the values.
// It returns the comments that belong with what went, for the caller to put back.
func unbind(fix *edit.Change, fn *loop.Func, list ...binding) (comments string) {
	gone := map[ast.Expr]bool{}
	for _, b := range list {
		gone[b.name] = true
		fix.Move(b.v)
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
		return slices.ContainsFunc(spec.(*ast.ValueSpec).Names, func(name *ast.Ident) bool { return !gone[name] })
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
		return b.remove(fix, part)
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

// remove deletes part. A comment above it goes too if it names the variable; otherwise it heads the paragraph.
func (b binding) remove(fix *edit.Change, part ast.Node) (comments string) {
	for n := range ast.Preorder(part) {
		if spec, ok := n.(*ast.ValueSpec); ok && spec.Type != nil {
			fix.Drop(spec.Type)
		}
	}
	extent := fix.Extent(part)
	words := strings.FieldsFunc(fix.Above(part), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if !slices.Contains(words, b.v.Name()) {
		extent.From = part.Pos()
	}
	fix.Remove(extent)
	if b.value != nil && loop.Holds(extent, b.value.Pos()) {
		return fix.Comments(extent.From, b.value.Pos()) + fix.Comments(b.value.End(), extent.To)
	}
	return fix.Comments(extent.From, extent.To)
}

// gotoBetween returns a goto that lands after pos, and no later than end, or nil.
func gotoBetween(fn *loop.Func, pos, end token.Pos) (first *ast.BranchStmt) {
	for label := range fn.Labels() {
		for _, jump := range fn.Jumps(label) {
			if jump.Tok == token.GOTO && pos < label.Pos() && label.Pos() <= end && (first == nil || jump.Pos() < first.Pos()) {
				first = jump
			}
		}
	}
	return first
}

// nameList returns "a", "a and b" or "a, b and c".
func nameList(vars []*local.Var) string {
	var names []string
	for _, v := range vars {
		names = append(names, v.Name())
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
