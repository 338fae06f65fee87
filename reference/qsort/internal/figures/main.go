// Figures rewrites the tables and the chart of quicksort.md from quicksort.csv,
// which holds benchstat's summary of the benchmarks. bench.sh runs it.
//
// Usage:
//
//	figures DOCS
package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"github.com/loopvet/loopvet/reference/qsort/internal/page"
)

const (
	dataFile  = "quicksort.csv"
	pageFile  = "quicksort.md"
	chartFile = "quicksort.svg"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: figures DOCS, where DOCS is the folder of", dataFile)
		os.Exit(2)
	}
	if err := rewrite(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "figures:", err)
		os.Exit(1)
	}
}

// rewrite writes nothing unless every figure can be made.
func rewrite(dir string) error {
	files, err := render(dir)
	if err != nil {
		return err
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// render returns the page and the chart as the data in dir would have them, by file name.
func render(dir string) (map[string][]byte, error) {
	data, err := os.ReadFile(filepath.Join(dir, dataFile))
	if err != nil {
		return nil, err
	}
	r, err := readResults(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dataFile, err)
	}
	old, err := os.ReadFile(filepath.Join(dir, pageFile))
	if err != nil {
		return nil, err
	}
	text, err := page.Fill(string(old), r.sections())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", pageFile, err)
	}
	chart, err := r.chart()
	if err != nil {
		return nil, err
	}
	return map[string][]byte{pageFile: []byte(text), chartFile: chart}, nil
}
