package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/loopvet/loopvet/internal/safety/gocmd"
)

// fake returns a stand-in for a tree, with one package.
func fake(t *testing.T, src string) gocmd.Go {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{"go.mod": "module m\n\ngo 1.26\n", "p.go": src} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return gocmd.Go{Dir: dir}
}

func TestOnlyNewProblemsCount(t *testing.T) {
	tr := &tree{
		original: fake(t, "package p\n\n// Kept.\n// Lost.\nfunc f(x, y int) {\n\tx = x\n}\n"),
		copy:     fake(t, "package p\n\n// Kept.\nfunc f(x, y int) {\n\ty = y\n\n\tx  = x\n}\n"),
		changed:  []string{"p.go"},
	}
	news, err := tr.regressions(t.Context(), examiner{"go vet", vet}, []string{"."})
	if err != nil || len(news) != 1 || !strings.Contains(news[0], "p.go:5:2: self-assignment of y") {
		t.Errorf("go vet: got %q, %v; want only the self-assignment of y", news, err)
	}
	text, err := tr.textProblems()
	if got, want := strings.Join(text, "\n"), "p.go: lost the comment \"Lost.\"\np.go: gofmt would change it"; err != nil || got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestTestResults(t *testing.T) {
	failed, passed, err := testResults([]byte(`
		{"Action":"pass","Package":"a","Test":"TestGood"}
		{"Action":"pass","Package":"a"}
		{"Action":"output","Package":"b","Test":"TestBad","Output":"got 1\n"}
		{"Action":"fail","Package":"b","Test":"TestBad"}
		{"Action":"fail","Package":"unbuilt"}`))
	if err != nil || passed != 1 || len(failed) != 2 || failed[0] != (complaint{"b", "TestBad", "TestBad\ngot 1\n"}) || failed[1].pkg != "unbuilt" {
		t.Errorf("got %q, %d, %v", failed, passed, err)
	}
}
