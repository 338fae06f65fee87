package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/loopvet/loopvet/reference/qsort/internal/page"
)

// sections returns the generated parts of the page, by the names in their markers.
func (r *results) sections() map[string]string {
	c := r.config
	return map[string]string{
		"machine":  fmt.Sprintf("Measured with %s on %s/%s, %s, in %s rounds.", c["go"], c["goos"], c["goarch"], c["cpu"], c["rounds"]),
		"thinning": r.thinningTable(),
		"scans":    r.scansTable(),
		"bounds":   r.boundsTable(),
		"schemes":  r.schemesTable(),
	}
}

// thinningTable sets each ratio beside the paper's.
func (r *results) thinningTable() string {
	head := []string{"Elements"}
	for _, input := range inputs {
		head = append(head, input)
		if inPaper(input) {
			head = append(head, "paper")
		}
	}
	rows := [][]string{head}
	for _, n := range sizes {
		row := []string{thousands(n)}
		for _, input := range inputs {
			row = append(row, r.thinning(checked, input, n).String())
			if inPaper(input) {
				row = append(row, fmt.Sprintf("%.2f", paperRatio(input, n)))
			}
		}
		rows = append(rows, row)
	}
	return rightAligned(rows)
}

// scansTable shows which of the two scans pays for the thinning.
func (r *results) scansTable() string {
	return rightAligned([][]string{
		{"Scan that takes every step", "`SingleLoop` over `Prepared`"},
		{"first, `s++`", r.thinning(checked, scans[0], commonSize).String()},
		{"second, `e--`", r.thinning(checked, scans[1], commonSize).String()},
	})
}

// boundsTable compares the builds with and without bounds checks.
func (r *results) boundsTable() string {
	row := func(title, format string, figure func(input string, n int) float64) []string {
		cells := []string{title}
		for _, input := range inputs {
			cells = append(cells, fmt.Sprintf(format, largeMean(func(n int) float64 { return figure(input, n) })))
		}
		return cells
	}
	rows := [][]string{append([]string{""}, inputs...)}
	for _, bounds := range []string{checked, unchecked} {
		for _, scheme := range []string{nested, single} {
			rows = append(rows, row(fmt.Sprintf("`%s`, %s", scheme, bounds), "%.1f ns", func(input string, n int) float64 {
				return r.cells[key{bounds, input, scheme, seconds, n}].median * 1e9 / float64(n)
			}))
		}
		rows = append(rows, row("Ratio, "+bounds, "**%.2f**", func(input string, n int) float64 {
			return r.thinning(bounds, input, n).median
		}))
	}
	return rightAligned(append(rows, paperRow()))
}

func paperRow() []string {
	row := []string{"Ratio in the paper"}
	for _, input := range inputs {
		text := ""
		if inPaper(input) {
			text = fmt.Sprintf("**%.2f**", largeMean(func(n int) float64 { return paperRatio(input, n) }))
		}
		row = append(row, text)
	}
	return row
}

// largeMean returns the geometric mean of a figure over the sizes from commonSize up.
func largeMean(figure func(n int) float64) float64 {
	large, product := sizes[slices.Index(sizes, commonSize):], 1.0
	for _, n := range large {
		product *= figure(n)
	}
	return math.Pow(product, 1/float64(len(large)))
}

// schemesTable has every scheme but the single loop, which has its own.
func (r *results) schemesTable() string {
	rows := [][]string{append([]string{thousands(commonSize) + " elements"}, inputs...)}
	for _, scheme := range schemes {
		if scheme == single {
			continue
		}
		row := []string{"`" + scheme + "`"}
		for _, input := range inputs {
			row = append(row, r.cells[key{checked, input, scheme, ratio, commonSize}].String())
		}
		rows = append(rows, row)
	}
	return rightAligned(rows)
}

func (c cell) String() string {
	if c.median >= 100 {
		return fmt.Sprintf("%.0f ±%s", c.median, c.interval)
	}
	return fmt.Sprintf("%.2f ±%s", c.median, c.interval)
}

func rightAligned(rows [][]string) string { return page.Table("--:", rows) }

func thousands(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", thousands(n/1000), n%1000)
}
