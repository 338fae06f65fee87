package skip

func mend(p *int) bool {
	*p = 4
	return true
}

func mendedInTest(a []int, p *int) (sum int) {
	for i := 0; i < len(a); {
		if a[i] < 0 && mend(p) {
			continue // want `without advancing i.*no repair: this may go another way in the next iteration`
		}
		sum += a[i]
		i++
	}
	return sum
}

type pump interface{ Pump() int }

func pumped(n *node, p pump) (sum int) {
	for n != nil {
		sum += p.Pump()
		if n.tries > 0 {
			continue // want `without advancing n.*no repair: this may change what a path to a continue tests`
		}
		n = n.next
	}
	return sum
}

func skippedNil(n, stop *node) (sum int) {
	for n != stop {
		if n == nil {
			continue // want `without advancing n.*no repair: for the skipped item, this may not advance or may panic`
		}
		sum += n.tries
		n = n.next
	}
	return sum
}

func otherStatementLast(a []int) (count int) {
	for i := 0; i < len(a); {
		if a[i] < 0 {
			continue // want `without advancing i.*no repair: the last statement is not the advance`
		}
		i++
		count++
	}
	return count
}

func twoCursors(a []int, left int) (sum int) {
	for i := 0; left > 0; {
		if a[i] < 0 {
			continue // want `without advancing.*no repair: the path also skips this`
		}
		sum += a[i]
		left--
		i++
	}
	return sum
}

func exitIsSkipped(a []int) (sum int) {
	for i := 0; ; {
		if a[i] < 0 {
			continue // want `without advancing.*no repair: the path also skips this test`
		}
		if sum += a[i]; i == len(a)-1 {
			return sum
		}
		i++
	}
}

var retries int

func giveUpLate() {
	if retries++; retries > 3 {
		panic("gave up")
	}
}

func otherPathGivesUp(xs []int) (sum int) {
	for i := 0; i < len(xs); {
		if xs[i] < 0 {
			continue // want `without advancing i.*no repair: this may end the loop in a later iteration`
		}
		if xs[i] > 9 {
			giveUpLate()
			continue
		}
		sum += xs[i]
		i++
	}
	return sum
}

func oneContinueGivesUp(xs []int) (sum int) {
	for i := 0; i < len(xs); {
		if xs[i] < 0 || xs[i] == 0 {
			if xs[i] == 0 {
				giveUpLate()
			}
			continue // want `without advancing i.*no repair: this may end the loop in a later iteration`
		}
		sum += xs[i]
		i++
	}
	return sum
}
