package hidden

import "unsafe"

func notEvaluated(a []int, ch chan int) {
	for i := 0; a[unsafe.Sizeof(<-ch)] > i; {
		i++
	}
}
