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
			timeSorts(b, batch, n, func(a []int) { Sort(a, s.partition) })
		})
	}
	b.Run("scheme=slices.Sort", func(b *testing.B) { timeSorts(b, batch, n, slices.Sort[[]int]) })
}

// timeSorts times sort and the baseline by turns, so that whatever else slows
// the machine slows both.
func timeSorts(b *testing.B, batch []int, n int, sort func([]int)) {
	work := slices.Clone(batch)
	var spent, baseline time.Duration
	for b.Loop() {
		baseline += timeBatch(b, work, batch, n, func(a []int) { Sort(a, Prepared) })
		spent += timeBatch(b, work, batch, n, sort)
	}
	b.ReportMetric(float64(spent)/float64(b.N*(len(batch)/n)), "ns/op")
	b.ReportMetric(float64(spent)/float64(baseline), "x-Prepared")
	if !slices.IsSorted(work[:n]) {
		b.Fatal("the result is not sorted")
	}
}

// timeBatch refills work from batch, and then times the sorting of each run of
// n elements in it.
func timeBatch(b *testing.B, work, batch []int, n int, sort func([]int)) time.Duration {
	copy(work, batch)
	start := processorTime(b)
	for a := range slices.Chunk(work, n) {
		sort(a)
	}
	return processorTime(b) - start
}
