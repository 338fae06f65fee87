package qsort

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
)

// The checks return an error rather than fail a test, so that the same ones
// can be required to pass a right scheme and to catch a wrong one.

// checkPostcondition partitions every small array.
func checkPostcondition(partition Scheme[int]) error {
	for a := range smallArrays(2) {
		if err := partitions(a, partition); err != nil {
			return err
		}
	}
	return nil
}

// checkSmallArrays sorts every small array.
func checkSmallArrays(partition Scheme[int]) error {
	for a := range smallArrays(0) {
		if err := sorts(a, partition); err != nil {
			return fmt.Errorf("%v: %w", a, err)
		}
	}
	return nil
}

// checkPatterns sorts the Bentley-McIlroy patterns.
func checkPatterns(partition Scheme[int]) error {
	for _, p := range bentleyMcIlroy() {
		if err := sorts(p.a, partition); err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
	}
	return nil
}

// checkAgreement requires two schemes to give the same result on every small array.
func checkAgreement(first, second Scheme[int]) error {
	for in := range smallArrays(2) {
		a, b := slices.Clone(in), slices.Clone(in)
		if i, j := first(a), second(b); i != j || !slices.Equal(a, b) {
			return fmt.Errorf("%v: one gives %v at %d, the other %v at %d", in, a, i, b, j)
		}
	}
	return nil
}

// checkLinearithmic requires a sort of a to take at most 3 n log2 n steps.
func checkLinearithmic(a []int, partition Scheme[int]) error {
	n := len(a)
	if got, limit := steps(a, partition), 3*n*bits.Len(uint(n)); got > limit {
		return fmt.Errorf("%d steps for %d elements, want at most %d", got, n, limit)
	}
	return nil
}

// steps sorts a and counts the elements that are held against a pivot: in each
// partition, all but the pivot. An ordered type cannot count its own
// comparisons, but every scheme makes at least one for each step.
func steps(a []int, partition Scheme[int]) int {
	total := 0
	Sort(a, func(a []int) int {
		total += len(a) - 1
		return partition(a)
	})
	return total
}

// partitions checks the postcondition of [Scheme] on a copy of in.
func partitions[E cmp.Ordered](in []E, partition Scheme[E]) error {
	a, m := slices.Clone(in), 0
	if err := recovered(func() { m = partition(a) }); err != nil {
		return fmt.Errorf("%v: %w", in, err)
	}
	if m < 0 || m >= len(a) || !sameElements(a, in) {
		return fmt.Errorf("%v: %v and %d are not a permutation and an index", in, a, m)
	}
	if slices.ContainsFunc(in, isNaN) {
		return nil
	}
	if slices.Max(a[:m+1]) > a[m] || slices.Min(a[m:]) < a[m] {
		return fmt.Errorf("%v: %v is not partitioned at %d", in, a, m)
	}
	return nil
}

// sorts checks Sort against slices.Sort on copies of in.
func sorts[E cmp.Ordered](in []E, partition Scheme[E]) error {
	got := slices.Clone(in)
	if err := recovered(func() { Sort(got, partition) }); err != nil {
		return err
	}
	if slices.Compare(got, sorted(in)) != 0 {
		return fmt.Errorf("sorted as %v", got)
	}
	return nil
}

// sameElements reports whether a is a permutation of b. NaNs count as equal.
func sameElements[E cmp.Ordered](a, b []E) bool {
	return slices.Compare(sorted(a), sorted(b)) == 0
}

func sorted[E cmp.Ordered](a []E) []E {
	a = slices.Clone(a)
	slices.Sort(a)
	return a
}

func isNaN[E cmp.Ordered](v E) bool { return v != v }

// recovered calls f and returns its panic, if any, as an error.
func recovered(f func()) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("panic: %v", r)
		}
	}()
	f()
	return nil
}
