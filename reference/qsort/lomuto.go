package qsort

import "cmp"

// Lomuto partitions in one pass from the left. Every key equal to the pivot
// ends on its right, so equal keys take quadratic time.
func Lomuto[E cmp.Ordered](a []E) int {
	p := a[0]
	m := 0 // a[1:m+1] is less than p
	for i := 1; i < len(a); i++ {
		if a[i] < p {
			m++
			a[m], a[i] = a[i], a[m]
		}
	}
	a[0], a[m] = a[m], a[0]
	return m
}
