package endless

func blankLabel(quit chan struct{}, work func()) {
_:
	for {
		select {
		case <-quit:
			break // want `this break leaves only the select.*no repair: a break cannot name the loop's blank label`
		default:
			work()
		}
	}
	work()
}

func whateverIsLeft(in chan int) (sum int) {
	for {
		select {
		case v, ok := <-in:
			if ok && v != 0 {
				sum += v
				continue
			}
			break // want `this break leaves only the select.*no repair: the break may have several causes`
		}
	}
	return sum
}

func causesInVariable(in chan int) (sum int) {
	for {
		select {
		case v, ok := <-in:
			skip := !ok || v == 0
			if skip {
				break // want `this break leaves only the select.*no repair: the break may have several causes`
			}
			sum += v
		}
	}
	return sum
}

func branchesMeetAtBreak(in chan int) (sum int) {
	for {
		select {
		case v, ok := <-in:
			if v == 9 {
				return sum
			}
			if ok {
				sum += v
			}
			break // want `this break leaves only the select.*no repair`
		}
	}
	return sum
}

func panicsOnEveryPath(ch chan int) (n int) {
	for {
		select {
		case v, ok := <-ch:
			if !ok {
				break // want `no repair: the code after the loop does not expect to run`
			}
			if v < 0 {
				return n
			}
		}
	}
	if n > 0 {
		n++
	}
	panic("unreachable")
}
