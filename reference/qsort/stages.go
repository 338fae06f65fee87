package qsort

import "cmp"

// In every stage s scans from the start for an element that is not less than
// the pivot p, and e from the end for one that is not greater. Both stop at
// keys equal to p, which is what splits a run of equal keys in the middle.

// Hoare is the traditional partition, whose scans move their cursors inside
// their conditions.
//
// The first scan steps before it tests its bound. The paper's tests first, and
// so reads past the end when the pivot is the greatest element.
func Hoare[E cmp.Ordered](a []E) int {
	p := a[0]
	s, e := 0, len(a)
	for {
		for step(&s, 1) < e && a[s] < p {
		}
		for 0 < e && a[step(&e, -1)] > p {
		}
		if s < e {
			a[s], a[e] = a[e], a[s]
		} else {
			a[0], a[e] = a[e], a[0]
			return e
		}
	}
}

// step adds by to *i and returns the sum, like C's ++i and --i.
func step(i *int, by int) int {
	*i += by
	return *i
}

// DoWhile is [Hoare] with each step as a statement, ahead of its test.
func DoWhile[E cmp.Ordered](a []E) int {
	p := a[0]
	s, e := 0, len(a)
	for {
		for {
			s++
			if s >= e || a[s] >= p {
				break
			}
		}
		for {
			e--
			if e <= 0 || a[e] <= p {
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

// Prepared is [DoWhile] with its scans rotated into while loops and their first
// steps gathered in front.
//
// Moving e-- over the first scan lowers that scan's bound, so s may stop one
// place sooner. The result stands only because s has then met e either way,
// and the last lines do not use it. No rule about loops can know that.
func Prepared[E cmp.Ordered](a []E) int {
	p := a[0]
	s, e := 0, len(a)
	for {
		s++
		e--
		for s < e && a[s] < p {
			s++
		}
		for 0 < e && a[e] > p {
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

// Relocated is [Prepared] rotated backwards: the steps that opened the outer
// loop stand before it, and at the end of the path that goes round.
func Relocated[E cmp.Ordered](a []E) int {
	p := a[0]
	s, e := 0, len(a)
	s++
	e--
	for {
		for s < e && a[s] < p {
			s++
		}
		for 0 < e && a[e] > p {
			e--
		}
		if s < e {
			a[s], a[e] = a[e], a[s]
			s++
			e--
		} else {
			a[0], a[e] = a[e], a[0]
			return e
		}
	}
}

// SingleLoop is what nested/thin makes of [Prepared]: each scan is one arm of
// a cascade. That is sound because e-- cannot make the first test true again.
func SingleLoop[E cmp.Ordered](a []E) int {
	p := a[0]
	s, e := 0, len(a)
	s++
	e--
	for {
		switch {
		case s < e && a[s] < p:
			s++
		case 0 < e && a[e] > p:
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
