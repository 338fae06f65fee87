package report

import (
	"go/ast"
	"go/parser"
	"go/token"
	"strings"
	"testing"
)

// In each source, the loops over "off" must be covered for nested/thin, and those over "on" not.
func TestDirectiveScope(t *testing.T) {
	const ignore = "//loopvet:ignore nested why"
	body := func(code string) string { return "package p\nfunc f() {\n" + code + "\n}\nfunc g() { for on {} }" }
	for name, src := range map[string]string{
		"above":           body("for on {}\n@\nfor off {}\nfor on {}"),
		"amid comments":   body("// a\n@\n// b\nfor off {}\nfor on {}"),
		"detached":        body("@\n\nfor on {}"),
		"on":              body("for on {}\nfor off { @\n}\nfor on {}"),
		"on one line":     body("for off {} @\nfor on {}"),
		"long header":     body("for off ||\nx { @\n}\nfor on {}"),
		"closing brace":   body("for off {\n} @\nfor on {}"),
		"outer":           body("@\nfor off {\nfor off {}\n}"),
		"inner":           body("for on {\n@\nfor off {}\nfor on {}\n}"),
		"end of a body":   body("for on {\n@\n}\nfor on {}"),
		"label":           body("@\nouter:\nfor off {}\nfor on {}"),
		"other statement": body("x() @\nfor on {}"),
		"literal":         body("@\ngo func() {\nfor off {}\n}()\nfor on {}"),
		"line directive":  body("//line other.y:90\n@\nfor off {}\nfor on {}"),
		"function":        "package p\n// f is.\n//\n@\nfunc f() {\nfor off {}\n}\nfunc g() { for on {} }",
		"file":            "@\n\n// Package p is.\npackage p\nfunc f() { for off {} }",
		"CRLF":            strings.ReplaceAll(body("@\nfor off {}\nfor on {}"), "\n", "\r\n"),
	} {
		checkCover(t, name, strings.ReplaceAll(src, "@", ignore))
	}
}

func TestDirectiveSpelling(t *testing.T) {
	for comment, want := range map[string]string{
		"//loopvet:ignore nested/thin why":        "off",
		"//loopvet:ignore dupcode,nested why":     "off",
		"//loopvet:ignore dupcode, nested why":    "off",
		"//loopvet:ignore\tnested":                "off",
		"// loopvet:ignore nested why":            "off",
		"//nolint:loopvet":                        "off",
		"//nolint:errcheck,loopvet // why":        "off",
		"//nolint:all":                            "off",
		"//nolint // why":                         "off",
		"//loopvet:ignore nested/overrun why":     "on",
		"//loopvet:ignore dupcode nested is fine": "on",
		"//loopvet:ignore thin":                   "on",
		"//loopvet:ignore":                        "on",
		"//loopvet:ignored nested":                "on",
		"//nolint:errcheck // loopvet":            "on",
		"//nolint:loopvetter":                     "on",
		"// see loopvet:ignore nested":            "on",
	} {
		checkCover(t, comment, "package p\nfunc f() {\n"+comment+"\nfor "+want+" {}\n}")
	}
}

func checkCover(t *testing.T, name, src string) {
	t.Helper()
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", src, parser.ParseComments)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	found := readDirectives(fset, file)
	for n := range ast.Preorder(file) {
		if loop, ok := n.(*ast.ForStmt); ok {
			want := strings.HasPrefix(src[fset.Position(loop.Pos()).Offset:], "for off")
			if got := found.cover(loop.Pos(), "nested", "thin"); got != want {
				t.Errorf("%s: the loop at %v is covered: %t, want %t", name, fset.PositionFor(loop.Pos(), false), got, want)
			}
		}
	}
}
