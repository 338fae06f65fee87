package qsort

import (
	"os"
	"strings"
	"testing"
)

// loopvet leaves variations 1 to 3 alone. These tests take the paper's recipe
// further than loopvet may: they gather the second scan's first step in front,
// as for Prepared, and build the cascade.

func TestRecipeBreaksVariations2And3(t *testing.T) {
	docs, err := os.ReadFile("../../docs/quicksort.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		name    string
		thinned Scheme[int]
		want    string
	}{
		{"Variation2", gathered2(0), "[1 0]: [1 0] is not partitioned at 0"},
		{"Variation3", gathered3(1), "[0 1]: [1 0] is not partitioned at 1"},
	} {
		if err := checkPostcondition(test.thinned); err == nil || err.Error() != test.want {
			t.Errorf("%s: the first counter-example is %v, want %s", test.name, err, test.want)
		}
		if !strings.Contains(string(docs), test.want) {
			t.Errorf("%s: the docs lack the counter-example %s", test.name, test.want)
		}
	}
}

// Variation 1 survives the recipe as it is, and the others after a repair.
func TestEveryVariationHasASingleLoop(t *testing.T) {
	for name, single := range map[string]Scheme[int]{
		"Variation1": gathered1,
		"Variation2": gathered2(1),
		"Variation3": gathered3(0),
		"Variation4": gathered3(0),
	} {
		if err := checkAgreement(schemeNamed(t, name), single); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func gathered1(a []int) int {
	p := a[0]
	s, e := 1, len(a)-1
	for {
		switch {
		case s < e && a[s] <= p:
			s++
		case 0 < e && a[e] >= p:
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

// gathered2 is the recipe's result if slack is 0. A slack of 1 gives the first
// scan back the bound that it had before e-- was moved.
func gathered2(slack int) Scheme[int] {
	return func(a []int) int {
		p := a[0]
		s, e := 1, len(a)-1
		for {
			switch {
			case s < e+slack && a[s] <= p:
				s++
			case s < e && a[e] >= p:
				e--
			case s < e:
				a[s], a[e] = a[e], a[s]
				s++
				e--
			default:
				a[0], a[s-1] = a[s-1], a[0]
				return s - 1
			}
		}
	}
}

// gathered3 is the recipe's result if stride is 1. A stride of 0 drops the
// gathered s++, which gives the single loop of variation 4.
func gathered3(stride int) Scheme[int] {
	return func(a []int) int {
		p := a[0]
		s, e := stride, len(a)-1
		for {
			switch {
			case s < e && a[e] >= p:
				e--
			case s < e && a[s] <= p:
				s++
			case s < e:
				a[s], a[e] = a[e], a[s]
				s += stride
				e--
			default:
				a[0], a[s] = a[s], a[0]
				return s
			}
		}
	}
}
