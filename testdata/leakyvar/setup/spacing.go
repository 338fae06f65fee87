package setup

func paragraphOfItsOwn(xs []int) (sum int) {
	sum = 1

	var low int // want `low and high are declared outside`
	var high int

	for _, x := range xs {
		low = x & 0xff
		high = x >> 8
		sum += low * high
	}
	return sum
}
