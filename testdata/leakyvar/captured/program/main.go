package main

import (
	"fmt"
	"sync"
)

func goroutines(xs []int) (sum int) {
	var wg sync.WaitGroup
	var mu sync.Mutex
	start := make(chan struct{})
	var x int
	for _, x = range xs {
		wg.Go(func() {
			<-start
			mu.Lock()
			defer mu.Unlock()
			sum += x
		})
	}
	close(start)
	wg.Wait()
	return sum
}

func deferred(xs []int) (order []int) {
	var square int
	for _, x := range xs {
		square = x * x
		defer func() { order = append(order, square) }()
	}
	return nil
}

func closures(n int) (got []int) {
	var all []func() int
	i := 0
	for ; i < n; i++ {
		all = append(all, func() int { return i })
	}
	for _, f := range all {
		got = append(got, f())
	}
	return append(got, i)
}

func main() {
	xs := []int{1, 2, 3}
	fmt.Println("goroutines", goroutines(xs))
	fmt.Println("deferred", deferred(xs))
	fmt.Println("closures", closures(3))
}
