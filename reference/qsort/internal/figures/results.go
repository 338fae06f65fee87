package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// What the benchmarks and bench.sh measure.
var (
	inputs  = []string{"ascending", "descending", "shuffled", "equal"}
	scans   = []string{"scan1", "scan2"}
	sizes   = []int{10, 100, 1_000, 10_000, 50_000, 100_000, 1_000_000}
	schemes = []string{nested, single, "DoWhile", "SentinelNested", "SentinelSingle", "Lomuto", "slices.Sort"}
)

const (
	nested, single     = "Prepared", "SingleLoop"
	checked, unchecked = "checked", "unchecked"
	seconds, ratio     = "sec/op", "x-Prepared"

	// commonSize is the largest at which every scheme is timed on every input.
	commonSize = 10_000
)

// A key names one cell of benchstat's tables.
type key struct {
	bounds, input, scheme, unit string
	n                           int
}

// A cell is the median of the rounds, and its confidence interval, such as "4%".
type cell struct {
	median   float64
	interval string
}

// results hold a whole run. Every cell that the figures use is there.
type results struct {
	config map[string]string
	cells  map[key]cell
}

// readResults parses the output of benchstat -format csv. That is a series of
// tables. Each has a row of schemes, a row of units and a row for each size,
// and before it stand the "name: value" settings that differ from the last.
func readResults(in io.Reader) (*results, error) {
	reader := csv.NewReader(in)
	reader.FieldsPerRecord = -1
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, err
	}
	r := &results{config: map[string]string{}, cells: map[key]cell{}}
	var names, units []string
	for _, row := range rows {
		switch {
		case len(row) == 1:
			name, value, _ := strings.Cut(row[0], ":")
			r.config[name] = strings.TrimSpace(value)
		case row[0] == "":
			names, units = units, row
		case row[0] != "geomean":
			if err := r.addRow(names, units, row); err != nil {
				return nil, fmt.Errorf("row %s of input %s: %w", row[0], r.config["/input"], err)
			}
		}
	}
	return r, r.complete()
}

func (r *results) addRow(names, units, row []string) error {
	n, err := strconv.Atoi(row[0])
	if err != nil {
		return err
	}
	for i := range min(len(names), len(units), len(row)-1) {
		if names[i] == "" || row[i] == "" {
			continue // a column of statistics, or a skipped benchmark
		}
		median, err := strconv.ParseFloat(row[i], 64)
		if err != nil {
			return err
		}
		r.cells[key{r.config["bounds"], r.config["/input"], names[i], units[i], n}] = cell{median, row[i+1]}
	}
	return nil
}

// complete keeps a run that was cut short from being published as zeros.
func (r *results) complete() error {
	for _, k := range needed() {
		if r.cells[k].median <= 0 {
			return fmt.Errorf("no %s for %s on %d %s elements with bounds %s", k.unit, k.scheme, k.n, k.input, k.bounds)
		}
	}
	return nil
}

// needed lists the cells that the figures use.
func needed() []key {
	var keys []key
	for _, input := range inputs {
		for _, scheme := range schemes {
			keys = append(keys, key{checked, input, scheme, ratio, commonSize})
		}
		for _, n := range sizes {
			keys = append(keys, pair(checked, input, n)...)
			keys = append(keys, pair(unchecked, input, n)...)
		}
	}
	for _, scan := range scans {
		keys = append(keys, pair(checked, scan, commonSize)...)
	}
	return keys
}

// pair lists the cells that set the single loop against the nested ones.
func pair(bounds, input string, n int) []key {
	return []key{{bounds, input, single, ratio, n}, {bounds, input, single, seconds, n}, {bounds, input, nested, seconds, n}}
}

// thinning returns the time of the single loop over that of the nested ones.
func (r *results) thinning(bounds, input string, n int) cell {
	return r.cells[key{bounds, input, single, ratio, n}]
}
