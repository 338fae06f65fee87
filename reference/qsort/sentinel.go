package qsort

import "cmp"

// SentinelNested is [Prepared] without the bounds in its scans. The sentinels
// stop the first pair of scans, and each swap leaves two more for the next.
func SentinelNested[E cmp.Ordered](a []E) int {
	placeSentinels(a)
	p := a[0]
	s, e := 0, len(a)
	for {
		s++
		e--
		for a[s] < p {
			s++
		}
		for a[e] > p {
			e--
		}
		if s < e {
			a[s], a[e] = a[e], a[s]
		} else {
			a[0], a[e] = a[e], a[0]
			return e
		}
	}
}

// SentinelSingle is what nested/thin makes of [SentinelNested].
func SentinelSingle[E cmp.Ordered](a []E) int {
	placeSentinels(a)
	p := a[0]
	s, e := 0, len(a)
	s++
	e--
	for {
		switch {
		case a[s] < p:
			s++
		case a[e] > p:
			e--
		case s < e:
			a[s], a[e] = a[e], a[s]
			s++
			e--
		default:
			a[0], a[e] = a[e], a[0]
			return e
		}
	}
}
