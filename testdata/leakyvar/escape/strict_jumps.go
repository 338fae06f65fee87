package escape

func searchedAgain(a []int, next func() int) int {
	var i int
again:
	for i = len(a) - 1; i >= 0; i-- { // want `no fix: a goto would repeat the loop without resetting the result`
		if a[i] == next() {
			break
		}
	}
	if next() > 0 {
		goto again
	}
	return i
}
