// Package page writes the generated parts of docs/quicksort.md.
package page

import (
	"fmt"
	"strings"
)

// Fill replaces what stands between each section's markers, which are
// <!-- begin NAME --> and <!-- end NAME -->, with that section's text.
func Fill(page string, sections map[string]string) (string, error) {
	for name, text := range sections {
		begin, end := "<!-- begin "+name+" -->", "<!-- end "+name+" -->"
		before, rest, _ := strings.Cut(page, begin)
		_, after, ok := strings.Cut(rest, end)
		if !ok {
			return "", fmt.Errorf("want %s and then %s", begin, end)
		}
		page = before + begin + "\n\n" + strings.TrimSpace(text) + "\n\n" + end + after
	}
	return page, nil
}

// Table lays out a heading and its rows. Every column but the first has the
// given alignment, in Markdown's notation.
func Table(align string, rows [][]string) string {
	var b strings.Builder
	for i, row := range rows {
		for _, cell := range row {
			b.WriteString("| " + strings.ReplaceAll(cell, "|", `\|`) + " ")
		}
		b.WriteString("|\n")
		if i == 0 {
			b.WriteString("| --- " + strings.Repeat("| "+align+" ", len(row)-1) + "|\n")
		}
	}
	return b.String()
}
