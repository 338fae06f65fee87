package main

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
)

const docs = "../../../../docs"

func TestDocsMatchTheData(t *testing.T) {
	files, err := render(docs)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		if diff := udiff.Unified(name, "from the data", read(t, docs, name), string(want)); diff != "" {
			t.Errorf("run go run ./reference/qsort/internal/figures docs:\n%s", diff)
		}
	}
}

func TestAddRow(t *testing.T) {
	r := &results{config: map[string]string{"bounds": checked, "/input": "equal"}, cells: map[key]cell{}}
	err := r.addRow(
		strings.Split(",Prepared,,Lomuto,,,,slices.Sort,,,", ","),
		strings.Split(",sec/op,CI,sec/op,CI,vs base,P,sec/op,CI,vs base,P", ","),
		strings.Split("50000,0.002,7%,,,,,5e-05,3%,-97.50%,p=0.000 n=10", ","))
	want := map[key]cell{
		{checked, "equal", nested, seconds, 50_000}:        {0.002, "7%"},
		{checked, "equal", "slices.Sort", seconds, 50_000}: {5e-05, "3%"},
	}
	if err != nil || !maps.Equal(r.cells, want) {
		t.Errorf("got %v, %v; want %v", r.cells, err, want)
	}
}

func TestBadInputWritesNothing(t *testing.T) {
	for _, test := range []struct{ name, file, old, new, want string }{
		{"missing build", dataFile, "bounds: unchecked", "bounds: other", "elements with bounds unchecked"},
		{"missing scheme", dataFile, "Lomuto", "Other", "no x-Prepared for Lomuto"},
		{"bad size", dataFile, "\n100,", "\nmany,", "row many of input ascending"},
		{"bad figure", dataFile, "\n100,", "\n100,x", "row 100 of input ascending"},
		{"lost marker", pageFile, "<!-- end bounds -->", "", "and then <!-- end bounds -->"},
	} {
		t.Run(test.name, func(t *testing.T) {
			files := map[string]string{dataFile: read(t, docs, dataFile), pageFile: read(t, docs, pageFile), chartFile: "old"}
			files[test.file] = strings.ReplaceAll(files[test.file], test.old, test.new)
			dir := t.TempDir()
			for name, content := range files {
				if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			if err := rewrite(dir); err == nil || !strings.Contains(err.Error(), test.want) {
				t.Errorf("got %v, want an error with %q", err, test.want)
			}
			for name, content := range files {
				if read(t, dir, name) != content {
					t.Errorf("%s was changed", name)
				}
			}
		})
	}
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
