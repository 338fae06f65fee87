package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"math"
	"slices"
	"strings"
	"text/template"
)

//go:embed chart.svg.tmpl
var chartSource string

// The plot area of one panel, in pixels. The template draws around it.
const (
	plotWidth, plotHeight = 150, 160
	panelPitch            = 180
)

// A chart has a panel for each input, all on the same axes.
type chart struct {
	Panels         []panel
	XTicks, YTicks []tick
}

// A panel's lines are lists of SVG points. Paper may be empty.
type panel struct {
	Input                     string
	X                         int
	Checked, Unchecked, Paper string
}

type tick struct {
	At    int
	Label string
}

// chart draws the cost of thinning against the size, as SVG.
func (r *results) chart() ([]byte, error) {
	tmpl, err := template.New("chart").Parse(chartSource)
	if err != nil {
		return nil, err
	}
	y := r.axis()
	c := chart{
		XTicks: []tick{{xOf(10), "10"}, {xOf(1_000), "10³"}, {xOf(100_000), "10⁵"}},
		YTicks: y.ticks(),
	}
	for i, input := range inputs {
		p := panel{Input: input, X: i * panelPitch}
		p.Checked = y.line(func(n int) float64 { return r.thinning(checked, input, n).median })
		p.Unchecked = y.line(func(n int) float64 { return r.thinning(unchecked, input, n).median })
		if inPaper(input) {
			p.Paper = y.line(func(n int) float64 { return paperRatio(input, n) })
		}
		c.Panels = append(c.Panels, p)
	}
	var svg bytes.Buffer
	err = tmpl.Execute(&svg, c)
	return svg.Bytes(), err
}

// xOf places a size on a logarithmic axis.
func xOf(n int) int {
	first, last := float64(sizes[0]), float64(sizes[len(sizes)-1])
	return int(math.Round(plotWidth * math.Log(float64(n)/first) / math.Log(last/first)))
}

// An axis spans the ratios from low/ticksPerUnit to high/ticksPerUnit.
type axis struct{ low, high int }

const ticksPerUnit = 5

// axis returns the shortest that holds every point, and the ratio 1.
func (r *results) axis() axis {
	all := []float64{1}
	for _, input := range inputs {
		for _, n := range sizes {
			all = append(all, r.thinning(checked, input, n).median, r.thinning(unchecked, input, n).median)
			if inPaper(input) {
				all = append(all, paperRatio(input, n))
			}
		}
	}
	return axis{int(math.Floor(slices.Min(all) * ticksPerUnit)), int(math.Ceil(slices.Max(all) * ticksPerUnit))}
}

func (a axis) yOf(value float64) int {
	return int(math.Round(plotHeight * (float64(a.high) - value*ticksPerUnit) / float64(a.high-a.low)))
}

func (a axis) ticks() []tick {
	var ticks []tick
	for i := a.low; i <= a.high; i++ {
		value := float64(i) / ticksPerUnit
		ticks = append(ticks, tick{a.yOf(value), fmt.Sprintf("%.1f", value)})
	}
	return ticks
}

func (a axis) line(figure func(n int) float64) string {
	var points []string
	for _, n := range sizes {
		points = append(points, fmt.Sprintf("%d,%d", xOf(n), a.yOf(figure(n))))
	}
	return strings.Join(points, " ")
}
