package qsort

import "cmp"

// medianOfThree moves the median of the first, middle and last elements to
// a[0], their minimum to the middle and their maximum to the end. Two elements
// are simply put in order.
//
// Only swapping the median to the front would be cheaper, and quadratic on
// descending input: each side would then start with its greatest element.
func medianOfThree[E cmp.Ordered](a []E) {
	mid, last := (len(a)-1)/2, len(a)-1
	order(a, 0, mid)
	order(a, mid, last)
	order(a, 0, mid)
	a[0], a[mid] = a[mid], a[0]
}

// placeSentinels makes sure that the last element is not less than the pivot
// a[0]. It then stops a scan from the start, as the pivot itself stops a scan
// from the end. After medianOfThree nothing has to move.
func placeSentinels[E cmp.Ordered](a []E) {
	order(a, 0, len(a)-1)
}

// order swaps a[i] and a[j] if a[j] is the lesser.
func order[E cmp.Ordered](a []E, i, j int) {
	if a[j] < a[i] {
		a[i], a[j] = a[j], a[i]
	}
}
