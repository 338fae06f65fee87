package edit

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
)

// signatures declares what an edit may use of a package that it imports. A
// pass is given only the packages that its own imports, so it cannot read these from the real ones.
var signatures = map[string]string{
	"slices": `
		func Index[S ~[]E, E comparable](s S, v E) int {}
		func IndexFunc[S ~[]E, E any](s S, f func(E) bool) int {}`,
}

// A library holds the packages that revised code can import, by the paths in the source.
type library map[string]*types.Package

// Import implements [types.Importer].
func (l library) Import(path string) (*types.Package, error) {
	if pkg := l[path]; pkg != nil {
		return pkg, nil
	}
	source, ok := signatures[path]
	if !ok {
		return nil, fmt.Errorf("the check has no signatures for package %s", path)
	}
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, path, "package "+path+"\n"+source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	pkg, err := (&types.Config{IgnoreFuncBodies: true}).Check(path, fset, []*ast.File{file}, nil)
	if err != nil {
		return nil, err
	}
	l[path] = pkg
	return pkg, nil
}
