package thin

func continueFromFurtherIn(rows [][]int, i, n int) (sum int) {
	for { // want `speed \(`
	scan:
		for i < len(rows) {
			i++
			for _, v := range rows[i-1] {
				if v < 0 {
					continue scan
				}
				sum += v
			}
		}
		if n--; n < 0 {
			return sum
		}
		i = 0
	}
}

func bareReturnMustStay(a []int, i int) (sum int) {
	for { // want `speed \(`
		for i < len(a) && a[i] == 0 {
			i++
			println(i)
		}
		if i >= len(a) {
			return
		}
		sum += a[i]
		i++
	}
}
