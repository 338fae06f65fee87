package scope

func lastIsShorter(size, step int, work func(int, int)) {
	start := 0
	for start < size { // want `start is declared outside`
		step = min(step, size-start)
		work(start, start+step)
		start += step
	}
}

func previousIsKept(size int, work func(int, int)) {
	wide := size
	narrow := size >> 2
	for narrow != 0 { // want `narrow is declared outside`
		work(wide, narrow)
		wide = narrow
		narrow >>= 2
	}
}
