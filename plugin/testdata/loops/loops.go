package loops

func twoLoops(xs []int) (sum int) {
	var i int
	for i = 0; i < len(xs); i += 2 {
		sum += xs[i]
	}
	sum *= 2
	var j int
	for j = 1; j < len(xs); j += 2 {
		sum -= xs[j]
	}
	return sum
}

func untouched() {}

func oneLoop(n int) int {
	product := 1
	var k int
	for k = 1; k <= n; k++ {
		product *= k
	}
	return product
}
