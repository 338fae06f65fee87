package qsort

import (
	"cmp"
	"fmt"
)

// A Scheme permutes a, which has at least two elements, around a pivot. It
// returns the pivot's final index m: nothing in a[:m] is greater than a[m], and
// nothing in a[m+1:] is less. The pivot is normally a[0], where [Sort] puts the
// median of three.
//
// If a holds a NaN, the schemes of this package still permute it and return an
// index into it, but promise no order.
type Scheme[E cmp.Ordered] func(a []E) int

// Sort sorts a in ascending order with the given scheme. As with [slices.Sort],
// NaNs come first and equal elements may change places. The stack is
// logarithmic in len(a), however unevenly the scheme splits.
//
// Sort panics if partition returns an index outside its argument.
func Sort[E cmp.Ordered](a []E, partition Scheme[E]) {
	quicksort(a[gatherNaNs(a):], partition)
}

// quicksort recurses on the smaller side and loops on the larger, so each
// frame has at most half the elements of its caller.
func quicksort[E cmp.Ordered](a []E, partition Scheme[E]) {
	for len(a) > 1 {
		medianOfThree(a)
		m := partition(a)
		if m < 0 || m >= len(a) {
			panic(fmt.Sprintf("qsort: scheme returned index %d for %d elements", m, len(a)))
		}
		smaller, larger := a[:m], a[m+1:]
		if len(smaller) > len(larger) {
			smaller, larger = larger, smaller
		}
		quicksort(smaller, partition)
		a = larger
	}
}

// gatherNaNs moves the NaNs to the front of a and returns their number.
// The rest is totally ordered by <.
func gatherNaNs[E cmp.Ordered](a []E) int {
	n := 0
	for i, v := range a {
		if v != v {
			a[n], a[i] = v, a[n]
			n++
		}
	}
	return n
}
