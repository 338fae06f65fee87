package driver_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/loopvet/loopvet"
)

// Bazel's nogo gives a pass no ReadFile, no Module and no file versions.
func TestPassesNeedNoMoreThanNogoGives(t *testing.T) {
	const src = "package p\n\nfunc f(xs []int) (sum int) {\n\tvar i int\n\tfor i = 0; i < len(xs); i += 2 {\n\t\tsum += xs[i]\n\t}\n\treturn sum\n}\n"
	name := filepath.Join(t.TempDir(), "p.go")
	if err := os.WriteFile(name, []byte(src), 0o666); err != nil {
		t.Fatal(err)
	}
	pass := barePass(t, name)
	var found []analysis.Diagnostic
	pass.Report = func(d analysis.Diagnostic) { found = append(found, d) }
	for _, a := range loopvet.Analyzers() {
		runOnce(t, a, pass)
	}
	if len(found) != 1 || found[0].Category != "scope" || len(found[0].SuggestedFixes) != 1 {
		t.Errorf("got %+v, want one finding of scope with its fix", found)
	}
}

func barePass(t *testing.T, name string) analysis.Pass {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, name, nil, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	info := &types.Info{
		Types:      make(map[ast.Expr]types.TypeAndValue),
		Uses:       make(map[*ast.Ident]types.Object),
		Defs:       make(map[*ast.Ident]types.Object),
		Implicits:  make(map[ast.Node]types.Object),
		Scopes:     make(map[ast.Node]*types.Scope),
		Selections: make(map[*ast.SelectorExpr]*types.Selection),
		Instances:  make(map[*ast.Ident]types.Instance),
	}
	pkg, err := new(types.Config).Check("p", fset, []*ast.File{file}, info)
	if err != nil {
		t.Fatal(err)
	}
	return analysis.Pass{
		Fset: fset, Files: []*ast.File{file}, Pkg: pkg, TypesInfo: info, TypesSizes: types.SizesFor("gc", "amd64"),
		ResultOf:        make(map[*analysis.Analyzer]any),
		AllPackageFacts: func() []analysis.PackageFact { return nil },
		AllObjectFacts:  func() []analysis.ObjectFact { return nil },
	}
}

// runOnce runs a after what it requires.
func runOnce(t *testing.T, a *analysis.Analyzer, pass analysis.Pass) {
	if _, done := pass.ResultOf[a]; done {
		return
	}
	for _, required := range a.Requires {
		runOnce(t, required, pass)
	}
	pass.Analyzer = a
	result, err := a.Run(&pass)
	if err != nil {
		t.Fatal(err)
	}
	pass.ResultOf[a] = result
}
