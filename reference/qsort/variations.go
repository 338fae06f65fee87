package qsort

import "cmp"

// The variations scan past keys equal to the pivot. That saves swaps, and
// makes all four quadratic on equal keys.
//
// A scan that the paper writes with a step in its condition is a do-while here
// if its bound always holds on entry, and keeps the bound in front otherwise.
// The do-while also cures the read past the end in variations 1 and 2.

// Variation1 is [DoWhile] with scans that pass equal keys.
func Variation1[E cmp.Ordered](a []E) int {
	p := a[0]
	s, e := 0, len(a)
	for {
		for {
			s++
			if s >= e || a[s] > p {
				break
			}
		}
		for {
			e--
			if e <= 0 || a[e] < p {
				break
			}
		}
		if s < e {
			a[s], a[e] = a[e], a[s]
		} else {
			a[0], a[e] = a[e], a[0]
			return e
		}
	}
}

// Variation2 stops the second scan at s, and puts the pivot just before s.
func Variation2[E cmp.Ordered](a []E) int {
	p := a[0]
	s, e := 0, len(a)
	for {
		for {
			s++
			if s >= e || a[s] > p {
				break
			}
		}
		for s < e {
			e--
			if a[e] < p {
				break
			}
		}
		if s < e {
			a[s], a[e] = a[e], a[s]
		} else {
			a[0], a[s-1] = a[s-1], a[0]
			return s - 1
		}
	}
}

// Variation3 scans from the end first, and puts the pivot where the cursors meet.
func Variation3[E cmp.Ordered](a []E) int {
	p := a[0]
	s, e := 0, len(a)
	for {
		for {
			e--
			if s >= e || a[e] < p {
				break
			}
		}
		for s < e {
			s++
			if a[s] > p {
				break
			}
		}
		if s < e {
			a[s], a[e] = a[e], a[s]
		} else {
			a[0], a[s] = a[s], a[0]
			return s
		}
	}
}

// Variation4 is [Variation3] with a second scan that tests before it steps, so
// that no step stands between the scans.
func Variation4[E cmp.Ordered](a []E) int {
	p := a[0]
	s, e := 0, len(a)
	for {
		for {
			e--
			if s >= e || a[e] < p {
				break
			}
		}
		for s < e && a[s] <= p {
			s++
		}
		if s < e {
			a[s], a[e] = a[e], a[s]
		} else {
			a[0], a[s] = a[s], a[0]
			return s
		}
	}
}
