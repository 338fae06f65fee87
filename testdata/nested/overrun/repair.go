package overrun

func stepsBack(s string) (n int) {
	for i := 0; i < len(s); {
		for s[i] == ' ' { // want `only the outer loop keeps i in range.*no repair: the code after the loop would then panic or hang`
			i++
		}
		if i == len(s) {
			i--
			continue
		}
		n++
		i++
	}
	return n
}

func panicsAtTheEnd(s string) (n int) {
	for i := 0; i < len(s); {
		for s[i] == ' ' { // want `only the outer loop keeps i in range.*no repair: the code after the loop would then panic`
			i++
		}
		if i == len(s) {
			panic("trailing space")
		}
		n++
		i++
	}
	return n
}

func startsOver(s string) (n int) {
	for i := 0; i < len(s); {
		for s[i] == ' ' { // want `only the outer loop keeps i in range.*no repair: this may then start the scan again`
			i++
		}
		n++
		if i++; i > len(s) {
			i = 0
		}
	}
	return n
}
