package qsort

import (
	"strings"
	"testing"
)

// A bug is a mistake that faulty makes on purpose.
type bug int

const (
	noBug bug = iota

	// The paper's seven frequently made bugs, in its order.
	pivotNotMoved
	testBeforeStep
	passEqualKeys
	secondScanStopsAtS
	exitAtTheTop
	pivotNotPlaced
	inclusiveEnd

	// The paper's own listing has an eighth.
	boundBeforeStep
)

// Each bug must fail a check that every stage passes, with its own symptom.
// The same check must pass without the bug, so that nothing else is to blame.
func TestBugsAreCaught(t *testing.T) {
	equalKeys := func(partition Scheme[int]) error { return checkLinearithmic(make([]int, 1000), partition) }
	for _, test := range []struct {
		name    string
		bug     bug
		check   func(Scheme[int]) error
		symptom string
	}{
		{"pivot not moved to the front", pivotNotMoved, checkPostcondition, "not partitioned"},
		{"test before step", testBeforeStep, checkSmallArrays, "no progress"},
		{"scans pass equal keys", passEqualKeys, equalKeys, "499500 steps"},
		{"second scan stops at s", secondScanStopsAtS, checkPostcondition, "not partitioned"},
		{"exit at the top", exitAtTheTop, checkSmallArrays, "sorted as"},
		{"pivot not placed", pivotNotPlaced, checkPatterns, "sorted as"},
		{"inclusive end", inclusiveEnd, checkPostcondition, "not partitioned"},
		{"bound before step", boundBeforeStep, checkPostcondition, "[1 0]: panic: runtime error: index out of range [2]"},
	} {
		t.Run(test.name, func(t *testing.T) {
			if err := test.check(noBug.faulty); err != nil {
				t.Fatalf("without the bug: %v", err)
			}
			if err := test.check(test.bug.faulty); err == nil || !strings.Contains(err.Error(), test.symptom) {
				t.Errorf("got %v, want an error with %q", err, test.symptom)
			}
		})
	}
}

// faulty is Hoare's partition with the bug in it. Where it would go round for
// ever, and the tests would time out, it panics.
func (b bug) faulty(a []int) int {
	p := a[0]
	s, e := 0, len(a)
	switch b {
	case pivotNotMoved:
		p = a[len(a)/2]
	case testBeforeStep:
		s, e = 1, len(a)-1
	case inclusiveEnd:
		e = len(a) - 1
	}
	for range len(a) + 1 {
		s = b.scanUp(a, p, s, e)
		e = b.scanDown(a, p, s, e)
		if s < e || b == exitAtTheTop && s < len(a) {
			a[s], a[e] = a[e], a[s] // exitAtTheTop swaps before it sees that the cursors crossed
		}
		if s >= e {
			return b.placePivot(a, e)
		}
	}
	panic("no progress")
}

func (b bug) scanUp(a []int, p, s, e int) int {
	if b != testBeforeStep {
		s++
	}
	if b == boundBeforeStep {
		e++ // the bound is held against s as it was before its step
	}
	for s < e && b.less(a[s], p) {
		s++
	}
	return s
}

func (b bug) scanDown(a []int, p, s, e int) int {
	bound := 0
	if b == secondScanStopsAtS {
		bound = s
	}
	if bound < e && b != testBeforeStep {
		e--
	}
	for bound < e && b.less(p, a[e]) {
		e--
	}
	return e
}

func (b bug) less(x, y int) bool {
	return x < y || b == passEqualKeys && x == y
}

func (b bug) placePivot(a []int, m int) int {
	if b != pivotNotPlaced {
		a[0], a[m] = a[m], a[0]
	}
	return m
}
