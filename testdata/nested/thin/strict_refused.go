package thin

func tooManyArms(n, i int) {
	for { // want `no fix: there would be too many arms`
		if n == 0 {
			return
		}
		if n == 1 {
			return
		}
		if n == 2 {
			return
		}
		if n == 3 {
			return
		}
		if n == 4 {
			return
		}
		if n == 5 {
			return
		}
		if n == 6 {
			return
		}
		if n == 7 {
			return
		}
		if n == 8 {
			return
		}
		if n == 9 {
			return
		}
		if n == 10 {
			return
		}
		if n == 11 {
			return
		}
		if n == 12 {
			return
		}
		if n == 13 {
			return
		}
		if n == 14 {
			return
		}
		if n == 15 {
			return
		}
		for i > 0 {
			i--
		}
		i, n = n, n-1
	}
}

func shiftKeepsItsType(i, n int, k uint) {
	for { // want `no fix: 1 << k could get another type inside the test`
		for {
			if v := 1 << k; int8(v/4) <= int8(i) {
				break
			}
			i++
		}
		if n--; n < 0 {
			return
		}
	}
}
