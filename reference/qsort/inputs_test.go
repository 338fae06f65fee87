package qsort

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
)

// arrays yields every array of minLen to maxLen elements over values, the
// shortest first. It reuses the slice that it yields.
func arrays[E comparable](values []E, minLen, maxLen int) iter.Seq[[]E] {
	return func(yield func([]E) bool) {
		for n := minLen; n <= maxLen; n++ {
			if !extend(make([]E, 0, n), values, yield) {
				return
			}
		}
	}
}

// extend yields every way to fill prefix to its capacity.
func extend[E comparable](prefix, values []E, yield func([]E) bool) bool {
	if len(prefix) == cap(prefix) {
		return yield(prefix)
	}
	for _, v := range values {
		if !extend(append(prefix, v), values, yield) {
			return false
		}
	}
	return true
}

// smallArrays yields every array of minLen to 6 elements over six values, which
// is every order that so many elements can have, ties included; then every
// array of 7 or 8 over three values.
func smallArrays(minLen int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for a := range arrays([]int{0, 1, 2, 3, 4, 5}, minLen, 6) {
			if !yield(a) {
				return
			}
		}
		arrays([]int{0, 1, 2}, 7, 8)(yield)
	}
}

// tabulate returns f(0), ..., f(n-1).
func tabulate(n int, f func(i int) int) []int {
	a := make([]int, n)
	for i := range a {
		a[i] = f(i)
	}
	return a
}

// An input makes arrays of any length in one order.
type input struct {
	name string
	make func(n int, r *rand.Rand) []int
}

// inputs are the orders that the benchmarks time.
var inputs = []input{
	{"ascending", func(n int, _ *rand.Rand) []int { return tabulate(n, func(i int) int { return i }) }},
	{"descending", func(n int, _ *rand.Rand) []int { return tabulate(n, func(i int) int { return n - i }) }},
	{"shuffled", func(n int, r *rand.Rand) []int { return r.Perm(n) }},
	{"equal", func(n int, _ *rand.Rand) []int { return make([]int, n) }},
}

// seeded returns a generator that gives the same numbers in every run.
func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// A pattern is a named test array.
type pattern struct {
	name string
	a    []int
}

// bentleyMcIlroy returns the test bed of Bentley and McIlroy's "Engineering a
// Sort Function": five distributions, each in six arrangements, at lengths
// around a power of two.
func bentleyMcIlroy() []pattern {
	var all []pattern
	r := seeded()
	for _, n := range []int{100, 1023, 1024, 1025} {
		for m := 1; m < 2*n; m *= 2 {
			for _, d := range distributions(n, m, r) {
				all = append(all, arrangements(fmt.Sprintf("%s n=%d m=%d", d.name, n, m), d.a)...)
			}
		}
	}
	return all
}

func distributions(n, m int, r *rand.Rand) []pattern {
	even, odd := 0, 1
	interleave := func(int) int {
		if r.IntN(m) != 0 {
			even += 2
			return even
		}
		odd += 2
		return odd
	}
	return []pattern{
		{"sawtooth", tabulate(n, func(i int) int { return i % m })},
		{"random", tabulate(n, func(int) int { return r.IntN(m) })},
		{"stagger", tabulate(n, func(i int) int { return (i*m + i) % n })},
		{"plateau", tabulate(n, func(i int) int { return min(i, m) })},
		{"shuffle", tabulate(n, interleave)},
	}
}

func arrangements(name string, a []int) []pattern {
	n := len(a)
	reversed := func(lo, hi int) []int {
		b := slices.Clone(a)
		slices.Reverse(b[lo:hi])
		return b
	}
	return []pattern{
		{name, a},
		{name + " reversed", reversed(0, n)},
		{name + " front reversed", reversed(0, n/2)},
		{name + " back reversed", reversed(n/2, n)},
		{name + " sorted", slices.Sorted(slices.Values(a))},
		{name + " dithered", tabulate(n, func(i int) int { return a[i] + i%5 })},
	}
}
