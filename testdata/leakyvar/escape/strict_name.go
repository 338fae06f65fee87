package escape

type node struct {
	key  string
	next *node
}

func inList(head *node, key string) string {
	n := head
	for n != nil { // want `the loop variable n is read after the loop \(line 16\); hand the result over`
		if n.key == key {
			break
		}
		n = n.next
	}
	if n == nil {
		return ""
	}
	return n.key
}

func backwards(s string) string {
	var i int
search:
	for i = len(s) - 1; i >= 0; i-- { // want `own \(leakyvar/escape\)`
		switch s[i] {
		case '/', '\\':
			break search
		case '.':
			continue
		}
		println(i)
	}
	return s[i+1:]
}

func fromAnywhere(s string, from, idx int) string {
	i := from
	for ; i < len(s); i++ { // want `own \(leakyvar/escape\)`
		if s[i] == ' ' {
			break
		}
	}
	return s[idx:i]
}

func typed(bits uint64) uint8 {
	var n uint8
	for ; n < 64; n++ { // want `own \(leakyvar/escape\)`
		if bits>>n == 0 {
			break
		}
	}
	return n
}

func down(xs []int) []int {
	n := len(xs)
	for ; n > 0; n-- { // want `own \(leakyvar/escape\)`
		if xs[n-1] != 0 {
			break
		}
	}
	return xs[:n]
}

func endless(taken func(int) bool) int {
	id := 1
	for ; ; id *= 2 { // want `own \(leakyvar/escape\)`
		if !taken(id) {
			break
		}
	}
	return id
}

func noBreak(s string) string {
	i := 0
	for i < len(s) && s[i] == ' ' { // want `no fix: the loop has no break at which to hand i over`
		i++
	}
	return s[i:]
}

func ranged(xs []int) int {
	var i int
	for i = range xs { // want `no fix: a range loop that runs out leaves its last element in i`
		if xs[i] > 0 {
			break
		}
	}
	return i
}

func parameter(xs []int, i int) int {
	for ; i < len(xs); i++ { // want `no fix: i is not set up for this loop alone`
		if xs[i] > 0 {
			break
		}
	}
	return i
}

func steppedLater(xs []int) int {
	i := 0
	for ; i < len(xs); i++ { // want `no fix: i is more than a result`
		if xs[i] > 0 {
			break
		}
	}
	i++
	return i
}

func jumpedOver(xs []int) {
	var i int
	if xs == nil {
		goto done
	}
	for i = 0; i < len(xs); i++ { // want `no fix: a goto would jump over the result's declaration`
		if xs[i] > 0 {
			break
		}
	}
	println(i)
done:
}

func jumpsOut(xs []int) int {
	i := 0
	for ; i < len(xs); i++ { // want `no fix: a goto takes i out of the loop`
		if xs[i] < 0 {
			goto done
		}
		if xs[i] > 0 {
			break
		}
	}
done:
	return i
}

func hidden(xs []int) int {
	i := 0
	for ; i < len(xs); i++ { // want `no fix: another i hides it at a break`
		if i := xs[i]; i > 0 {
			break
		}
	}
	return i
}

func strides(xs []int) int {
	i := 0
	for ; i < len(xs); i++ { // want `no fix: the value at which i runs out is not known`
		if xs[i] > 0 {
			break
		}
		i += xs[i] & 1
	}
	return i
}

func shared(xs []int) func() int {
	i := 0
	for ; i < len(xs); i++ { // want `no fix: a closure or pointer shares i`
		if xs[i] > 0 {
			break
		}
	}
	return func() int { return i }
}

func flagAndSum(next func() (int, error)) (int, error) {
	var err error
	sum := 0
	for err == nil {
		var n int
		n, err = next()
		sum += n
	}
	return sum, err
}

func resumed(rows [][]int) {
	i := 0
	for _, row := range rows {
		for ; i < len(row); i++ {
			println(row[i])
		}
	}
}
