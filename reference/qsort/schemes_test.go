package qsort

import (
	"cmp"
	"testing"
)

// A scheme is a Scheme and what the tests expect of it.
type scheme[E cmp.Ordered] struct {
	name      string
	partition Scheme[E]
	quadratic bool // on equal keys
	timed     bool // by the benchmarks
}

func schemes[E cmp.Ordered]() []scheme[E] {
	return []scheme[E]{
		{name: "Hoare", partition: Hoare[E]},
		{name: "DoWhile", partition: DoWhile[E], timed: true},
		{name: "Prepared", partition: Prepared[E], timed: true},
		{name: "Relocated", partition: Relocated[E]},
		{name: "SingleLoop", partition: SingleLoop[E], timed: true},
		{name: "SentinelNested", partition: SentinelNested[E], timed: true},
		{name: "SentinelSingle", partition: SentinelSingle[E], timed: true},
		{name: "Lomuto", partition: Lomuto[E], quadratic: true, timed: true},
		{name: "Variation1", partition: Variation1[E], quadratic: true},
		{name: "Variation2", partition: Variation2[E], quadratic: true},
		{name: "Variation3", partition: Variation3[E], quadratic: true},
		{name: "Variation4", partition: Variation4[E], quadratic: true},
	}
}

// forEachScheme runs test as a subtest for each scheme.
func forEachScheme[E cmp.Ordered](t *testing.T, test func(*testing.T, scheme[E])) {
	for _, s := range schemes[E]() {
		t.Run(s.name, func(t *testing.T) { test(t, s) })
	}
}

func schemeNamed(t testing.TB, name string) Scheme[int] {
	for _, s := range schemes[int]() {
		if s.name == name {
			return s.partition
		}
	}
	t.Fatalf("no scheme is named %s", name)
	return nil
}
