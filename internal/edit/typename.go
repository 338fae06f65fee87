package edit

import (
	"go/token"
	"go/types"
	"iter"
)

// TypeName returns how t is written at pos. It gives the fix up if t cannot be written there.
func (c *Change) TypeName(t types.Type, pos token.Pos) string {
	f := c.file
	text := types.TypeString(t, func(pkg *types.Package) string {
		if name := f.importName(pkg.Path(), pos); name != nil {
			return name.Name()
		}
		return ""
	})
	if !f.canName(t, pos) {
		c.Refuse(pos, "the type %s cannot be written here", types.TypeString(t, (*types.Package).Name))
	}
	return text
}

// importName returns the name under which the file sees a package at pos, or nil.
func (f *File) importName(path string, pos token.Pos) *types.PkgName {
	for _, spec := range f.syntax.Imports {
		if name := f.info().PkgNameOf(spec); name != nil && name.Imported().Path() == path && f.Lookup(name.Name(), pos) == name {
			return name
		}
	}
	return nil
}

func (f *File) canName(t types.Type, pos token.Pos) bool {
	switch t := t.(type) {
	case *types.Basic:
		if t.Kind() == types.UnsafePointer {
			return f.importName("unsafe", pos) != nil
		}
		obj := types.Universe.Lookup(t.Name())
		return obj != nil && f.Lookup(t.Name(), pos) == obj
	case *types.TypeParam:
		return f.sees(t.Obj(), pos)
	case interface {
		Obj() *types.TypeName
		TypeArgs() *types.TypeList
	}:
		return f.sees(t.Obj(), pos) && all(t.TypeArgs().Types(), func(arg types.Type) bool { return f.canName(arg, pos) })
	case *types.Map:
		return f.canName(t.Key(), pos) && f.canName(t.Elem(), pos)
	case interface{ Elem() types.Type }:
		return f.canName(t.Elem(), pos)
	case *types.Signature:
		return f.canNameAll(t.Params().Variables(), pos) && f.canNameAll(t.Results().Variables(), pos)
	case *types.Struct:
		return f.canNameAll(t.Fields(), pos)
	case *types.Interface:
		return t.NumEmbeddeds()+t.NumMethods() == 0 && (t.String() != "any" || f.sees(types.Universe.Lookup("any"), pos))
	}
	return false
}

func (f *File) canNameAll(vars iter.Seq[*types.Var], pos token.Pos) bool {
	return all(vars, func(v *types.Var) bool {
		return (!v.IsField() || v.Exported() || v.Pkg() == f.pass.Pkg) && f.canName(v.Type(), pos)
	})
}

// sees reports whether obj can be referred to at pos, by its name or through an import.
func (f *File) sees(obj types.Object, pos token.Pos) bool {
	if obj.Pkg() != nil && f.importName(obj.Pkg().Path(), pos) != nil {
		return obj.Exported() && obj.Parent() == obj.Pkg().Scope()
	}
	return f.Lookup(obj.Name(), pos) == obj
}

func all[T any](seq iter.Seq[T], ok func(T) bool) bool {
	for v := range seq {
		if !ok(v) {
			return false
		}
	}
	return true
}
