package qsort

import (
	"cmp"
	"math"
	"math/bits"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestPostcondition(t *testing.T) { requireOfEachScheme(t, checkPostcondition) }
func TestSmallArrays(t *testing.T)   { requireOfEachScheme(t, checkSmallArrays) }
func TestPatterns(t *testing.T)      { requireOfEachScheme(t, checkPatterns) }

func requireOfEachScheme(t *testing.T, check func(Scheme[int]) error) {
	forEachScheme(t, func(t *testing.T, s scheme[int]) {
		if err := check(s.partition); err != nil {
			t.Error(err)
		}
	})
}

func TestGenerated(t *testing.T) {
	t.Run("int", func(t *testing.T) { testGenerated(t, rapid.Int()) })
	t.Run("few", func(t *testing.T) { testGenerated(t, rapid.Uint8Max(3)) })
	t.Run("string", func(t *testing.T) { testGenerated(t, rapid.StringN(0, 3, -1)) })
	t.Run("float", func(t *testing.T) {
		special := []float64{math.NaN(), math.Inf(-1), math.Inf(1), math.Copysign(0, -1), 0}
		testGenerated(t, rapid.OneOf(rapid.Float64(), rapid.SampledFrom(special)))
	})
}

func testGenerated[E cmp.Ordered](t *testing.T, element *rapid.Generator[E]) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 300).Draw(t, "n")
		a := rapid.SliceOfN(element, n, n).Draw(t, "a")
		for _, s := range schemes[E]() {
			if err := cmp.Or(partitions(a, s.partition), sorts(a, s.partition)); err != nil {
				t.Fatalf("%s: %v", s.name, err)
			}
		}
	})
}

// Sort must put NaNs first. A scheme that is given them directly must still
// end, stay in bounds and keep every element.
func TestNaN(t *testing.T) {
	forEachScheme(t, func(t *testing.T, s scheme[float64]) {
		for a := range arrays([]float64{math.NaN(), 0, 1, 2}, 2, 6) {
			if err := cmp.Or(partitions(a, s.partition), sorts(a, s.partition)); err != nil {
				t.Fatalf("%v: %v", a, err)
			}
		}
	})
}

// The stages are one algorithm: beyond being right, they give the same result.
func TestStagesAgree(t *testing.T) {
	for _, stage := range [][2]string{
		{"Hoare", "DoWhile"},
		{"DoWhile", "Prepared"},
		{"Prepared", "Relocated"},
		{"Relocated", "SingleLoop"},
		{"SentinelNested", "SentinelSingle"},
	} {
		if err := checkAgreement(schemeNamed(t, stage[0]), schemeNamed(t, stage[1])); err != nil {
			t.Errorf("%s and %s: %v", stage[0], stage[1], err)
		}
	}
}

// A quadratic scheme peels off one key at a time; the others halve.
func TestEqualKeys(t *testing.T) {
	forEachScheme(t, func(t *testing.T, s scheme[int]) {
		for n, halving := range map[int]int{1000: 7_987, 4000: 39_917} {
			want := halving
			if s.quadratic {
				want = n * (n - 1) / 2
			}
			if got := steps(make([]int, n), s.partition); got != want {
				t.Errorf("%d equal keys take %d steps, want %d", n, got, want)
			}
		}
	})
}

// The median of three must keep ordered input from going quadratic.
func TestDistinctKeys(t *testing.T) {
	forEachScheme(t, func(t *testing.T, s scheme[int]) {
		for _, in := range inputs {
			if in.name == "equal" {
				continue
			}
			if err := checkLinearithmic(in.make(10_000, seeded()), s.partition); err != nil {
				t.Errorf("%s: %v", in.name, err)
			}
		}
	})
}

// On equal keys Lomuto leaves everything on the right of the pivot, and
// variation 2 everything on the left.
func TestStackIsLogarithmic(t *testing.T) {
	const n = 1000
	forEachScheme(t, func(t *testing.T, s scheme[int]) {
		for _, in := range inputs {
			frames := make([]uintptr, 2*n)
			var depths []int
			Sort(in.make(n, seeded()), func(a []int) int {
				depths = append(depths, runtime.Callers(0, frames))
				return s.partition(a)
			})
			if got := slices.Max(depths) - depths[0]; got > bits.Len(n) {
				t.Errorf("%s: the recursion is %d deep for %d elements", in.name, got, n)
			}
		}
	})
}

func TestMedianOfThree(t *testing.T) {
	for in := range smallArrays(3) {
		mid, last := (len(in)-1)/2, len(in)-1
		want := sorted([]int{in[0], in[mid], in[last]})
		a := slices.Clone(in)
		medianOfThree(a)
		if got := []int{a[mid], a[0], a[last]}; !slices.Equal(got, want) {
			t.Fatalf("%v: middle, first and last become %v, want %v", in, got, want)
		}
	}
}

func TestIndexOutOfRange(t *testing.T) {
	for _, m := range []int{-1, 3} {
		err := sorts([]int{3, 1, 2}, func([]int) int { return m })
		if err == nil || !strings.Contains(err.Error(), "qsort: scheme returned index") {
			t.Errorf("index %d: got %v, want a panic that blames the scheme", m, err)
		}
	}
}
