package report

import (
	"go/ast"
	"go/token"
	"path/filepath"
	"strings"
)

// An origin says who wrote a file.
type origin int

const (
	written   origin = iota // by a person
	generated               // by a program, with the standard notice
	cgoGlue                 // by cgo, from no file of the user's
)

// originOf looks through the notice that cgo puts on its copy of a user's file.
func originOf(fset *token.FileSet, file *ast.File) origin {
	found := written
	for _, group := range file.Comments {
		if group.Pos() > file.Package {
			break
		}
		for _, comment := range group.List {
			for line := range strings.Lines(comment.Text) {
				rest, ok := strings.CutPrefix(strings.TrimSpace(line), "// Code generated ")
				switch {
				case !ok || !strings.HasSuffix(rest, "DO NOT EDIT."):
				case !strings.HasPrefix(rest, "by cmd/cgo;"):
					found = generated
				case isGlue(fset, file):
					return cgoGlue
				}
			}
		}
	}
	return found
}

func isGlue(fset *token.FileSet, file *ast.File) bool {
	name := filepath.Base(fset.Position(file.Package).Filename)
	return strings.HasPrefix(name, "_cgo_") || !strings.HasSuffix(name, ".go")
}
