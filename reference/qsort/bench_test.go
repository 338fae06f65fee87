package qsort

import (
	"fmt"
	"slices"
	"testing"
	"time"
)

// batchLen is the least number of elements sorted between two readings of the
// clock. Short arrays are timed many at a time, each shuffled differently, so
// that neither the clock nor a branch predictor that has learnt the input
// makes the figure.
const batchLen = 100_000

// BenchmarkSort reports the processor time of one sort, and its ratio to that of
// Prepared. The ratio of Prepared to itself shows the noise.
func BenchmarkSort(b *testing.B) {
	for _, in := range inputs {
		for _, n := range []int{10, 100, 1_000, 10_000, 50_000, 100_000, 1_000_000} {
			b.Run(fmt.Sprintf("input=%s/n=%d", in.name, n), func(b *testing.B) {
				benchmarkSchemes(b, in, n)
			})
		}
	}
}

func benchmarkSchemes(b *testing.B, in input, n int) {
	var batch []int
	for r := seeded(); len(batch) < batchLen; {
		batch = append(batch, in.make(n, r)...)
	}
	for _, s := range schemes[int]() {
		if !s.timed {
			continue
		}
		b.Run("scheme="+s.name, func(b *testing.B) {
			if s.quadratic && in.name == "equal" && n > 10_000 {
				b.Skip("quadratic")
			}
			timeSort(b, batch, n, func(a []int) { Sort(a, s.partition) })
		})
	}
	b.Run("scheme=slices.Sort", func(b *testing.B) { timeSort(b, batch, n, slices.Sort[[]int]) })
}

// BenchmarkScan shows where the cost of thinning arises. It times one partition
// in which a single scan takes every step: the first if the pivot is the
// greatest element, and the second if it is the least.
func BenchmarkScan(b *testing.B) {
	const n = 10_000
	baseline := schemeNamed(b, "Prepared")
	for scan, pivot := range []int{1, -1} {
		a := make([]int, n)
		a[0] = pivot
		batch := slices.Repeat(a, batchLen/n)
		for _, name := range []string{"Prepared", "SingleLoop"} {
			partition := schemeNamed(b, name)
			b.Run(fmt.Sprintf("input=scan%d/n=%d/scheme=%s", scan+1, n, name), func(b *testing.B) {
				timeByTurns(b, batch, n, func(a []int) { baseline(a) }, func(a []int) { partition(a) })
			})
		}
	}
}

func timeSort(b *testing.B, batch []int, n int, sort func([]int)) {
	result := timeByTurns(b, batch, n, func(a []int) { Sort(a, Prepared) }, sort)
	if !slices.IsSorted(result) {
		b.Fatal("the result is not sorted")
	}
}

// timeByTurns times baseline and f in turn, so that whatever else slows the
// machine slows both. It returns what f made of the first n elements.
func timeByTurns(b *testing.B, batch []int, n int, baseline, f func([]int)) []int {
	work := slices.Clone(batch)
	var inBaseline, inF time.Duration
	for b.Loop() {
		inBaseline += timeBatch(b, work, batch, n, baseline)
		inF += timeBatch(b, work, batch, n, f)
	}
	b.ReportMetric(float64(inF)/float64(b.N*(len(batch)/n)), "ns/op")
	b.ReportMetric(float64(inF)/float64(inBaseline), "x-Prepared")
	return work[:n]
}

// timeBatch refills work from batch, and then times f on each run of n
// elements in it.
func timeBatch(b *testing.B, work, batch []int, n int, f func([]int)) time.Duration {
	copy(work, batch)
	start := processorTime(b)
	for a := range slices.Chunk(work, n) {
		f(a)
	}
	return processorTime(b) - start
}
