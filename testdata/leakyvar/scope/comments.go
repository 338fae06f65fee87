package scope

func eachLoopKeepsItsComment(v int) (n int) {
	x := v         // from the bottom
	for x&1 == 0 { // want `x is declared outside`
		n++
		x >>= 1
	}

	x = v // from the top
	for x&0x80 == 0 {
		n++
		x <<= 1
	}
	return n
}
