package thin

func outerTestOncePerRound(a []int, p int) (int, int) {
	i, j := 0, len(a)-1
	for i <= j { // want `2 inner loops.*speed \(`
		for a[i] < p {
			i++
		}
		for a[j] > p {
			j--
		}
		if i <= j {
			a[i], a[j] = a[j], a[i]
			i++
			j--
		}
	}
	return i, j
}

func cursorsMayBeOutside(a []int, i, j int) {
	for i < j { // want `no fix: the outer condition cannot be tested after every step`
		for i < j && a[i] == 0 {
			i++
		}
		a[i], a[j] = a[j], a[i]
	}
}

func declaresFirst(s string) {
	for { // want `speed \(`
		i := 0
		for i < len(s) && s[i] != ',' {
			i++
		}

		use(s[:i])
		s = s[i+1:]
	}
}

func waits(ready func() bool, wait func()) {
	for { // want `speed \(`
		for !ready() {
			wait()
		}
		use()
	}
}

func alternating(s string) {
	for i := 0; ; { // want `no fix: a later loop may change s\[i\] == ' ', which would be tested again`
		for i < len(s) && s[i] == ' ' {
			i++
		}
		for i < len(s) && s[i] != ' ' {
			i++
		}
		use(i)
	}
}

func wraps(a []int, i, j uint8) {
	for { // want `no fix: a later loop may change i < j`
		for i < j && a[i] == 0 {
			i++
		}
		for a[j] != 0 {
			j--
		}
		use(i, j)
	}
}

func wrongDirection(a []int, i, j int) {
	for { // want `no fix: a later loop may change i < j`
		for i < j && a[i] == 0 {
			i++
		}
		for a[j] != 0 {
			j++
		}
		use(i, j)
	}
}

func opaqueTest(less func(int) bool, i, j int) {
	for { // want `no fix: less\(i\) would be tested more often`
		for less(i) {
			i++
		}
		for j > 0 {
			j--
		}
	}
}

func stepBetween(a []int, s, e int) {
	for { // want `no fix: a statement between the arms cannot move ahead of them`
		for s < e && a[s] < 0 {
			s++
		}
		e--
		for a[e] > 0 {
			e--
		}
	}
}

func breakInTheMiddle(a []int, i int) {
	for { // want `no fix: a break in the middle`
		for i < len(a) {
			i++
			if a[i] == 0 {
				break
			}
		}
		use(i)
	}
}

func continueSkipsPost(a []int, i int) {
	for { // want `no fix: a continue would skip`
		for ; i < len(a); i++ {
			if a[i] == 0 {
				continue
			}
			use(i)
		}
	}
}

func declaredBeforeTest(next func() (int, bool)) {
	for { // want `no fix: v is declared before the inner loop's test`
		for {
			v, ok := next()
			if !ok {
				break
			}
			use(v)
		}
	}
}

func nameAlsoUsedLater(a []int, i int) {
	for { // want `no fix: the inner loop's test is more than one expression`
		for {
			v := a[i]
			if v == 0 {
				break
			}
			i += v
		}
	}
}

func twoNames(a []int, i int) {
	for { // want `no fix: the inner loop's test is more than one expression`
		for {
			v := a[i]
			if w := a[i+1]; w == v {
				break
			}
			i++
		}
	}
}

func panicWouldBeSkipped(a []int, i int) {
	for { // want `no fix: a\[i\] cannot be computed inside the test`
		for {
			if v := a[i]; i > 9 || v == 0 {
				break
			}
			i++
		}
	}
}

type flag bool

func namedBool(on []flag, i int) {
	for { // want `no fix: on\[i\] has a boolean type of its own`
		for on[i] {
			i++
		}
	}
}

func entered(a []int, i int) {
	for { // want `no fix: a goto leads into the loop`
		for a[i] == 0 {
			i++
		}
	retry:
		if i--; a[i] < 0 {
			goto retry
		}
	}
}

func perIteration(a []int) {
	for i := 0; ; { // want `no fix: a closure or pointer shares i`
		for a[i] == 0 {
			i++
		}
		use(&i)
	}
}

func manyContinues(a []int, i int) {
	for ; ; i++ { // want `no fix: each continue would need a copy`
		for a[i] == 0 {
			i++
		}
		if a[i] == 1 {
			continue
		}
		if a[i] == 2 {
			continue
		}
		use(i)
	}
}

func shadowed(a []int, i, by int) {
	for ; ; i += by { // want `no fix: by means something else`
		for a[i] == 0 {
			i++
		}
		by := a[i]
		use(by)
	}
}

func headerVariable(a []int) {
	for i := 0; ; { // want `no fix: i would have to be declared outside`
		i++
		for a[i] == 0 {
			i += 2
		}
	}
}

func jumpInPrelude(a []int, i int) {
	for { // want `no fix: a break stands before the inner loop`
		if i++; i > 9 {
			break
		}
		for a[i] == 0 {
			i += 2
		}
	}
}

func labelInPrelude(a []int, i int) {
	for { // want `no fix: a label cannot be copied`
	all:
		for range a {
			continue all
		}
		for a[i] == 0 {
			i++
		}
	}
}

func longPrelude(a []int, i int) {
	for { // want `no fix: too much stands before`
		use(1)
		use(2)
		use(3)
		use(4)
		use(5)
		for a[i] == 0 {
			i++
		}
	}
}

func nameTaken(a []int, i, start int) {
	for { // want `no fix: start cannot be declared outside the loop`
		start := i
		for a[i] == 0 {
			i++
		}
		use(start)
	}
}

func shadowedInBranch(a []int, i, j int) {
	for { // want `no fix: i means something else`
		i++
		for a[i] == 0 {
			i++
		}
		for a[j] == 0 {
			j--
		}
		if i < j {
			i := a[j]
			use(i)
		} else {
			return
		}
	}
}

func continueGoesRound(a []int, i int) {
rounds:
	for ; ; i++ { // want `speed \(`
		for a[i] == 0 {
			i += 2
		}
		for range a[i] {
			continue rounds
		}
		use(i)
	}
}

func iteratorFinishes(a []int, i *int, seq func(func() bool)) {
rounds:
	for ; ; *i++ { // want `no fix: an iterator finishes`
		for a[*i] == 0 {
			*i += 2
		}
		for range seq {
			continue rounds
		}
	}
}

func storeAddsKey(s string, m map[int]int) {
	i, j := 0, len(s)-1
	for i < j { // want `no fix: the outer condition cannot`
		for i < j && s[i] == ' ' {
			i++
		}
		m[i], m[j] = m[j], m[i]
	}
}

func counted(s string, f []int, k int) {
	for i := 1; i < len(s); i++ { // want `speed \(`
		for k > 0 && s[i] != s[k] {
			k = f[k-1]
		}
		f[i] = k
	}
}
