package qsort_test

import (
	"fmt"
	"math"

	"github.com/loopvet/loopvet/reference/qsort"
)

func ExampleSort() {
	a := []float64{3, math.NaN(), 1, 2}
	qsort.Sort(a, qsort.SingleLoop)
	fmt.Println(a)
	// Output: [NaN 1 2 3]
}
