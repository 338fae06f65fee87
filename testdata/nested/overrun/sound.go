package overrun

import (
	"errors"
	"strings"
)

func bounded(s string) {
	for i := 0; i < len(s); i++ {
		for i < len(s) && s[i] == ' ' {
			i++
		}
	}
	for i := 0; i < len(s); i++ {
		for s[i] == ' ' {
			if i++; i == len(s) {
				return
			}
		}
	}
}

func boundedByFlag(s string) {
	for i := 0; i < len(s); i++ {
		more := true
		for more && s[i] == ' ' {
			i++
			more = i < len(s)
		}
	}
}

func records(b []byte) {
	for i := 0; i < len(b); {
		for k := 0; k < 4; k++ {
			use(b[i])
			i++
		}
		for range 4 {
			use(b[i])
			i++
		}
		for bits := b[i]; bits != 0; bits >>= 1 {
			use(b[i])
			i++
		}
	}
}

func partition(a []int, lo, hi int) {
	pivot := a[(lo+hi)/2]
	for lo <= hi {
		for a[lo] < pivot {
			lo++
		}
		for a[hi] > pivot {
			hi--
		}
		a[lo], a[hi] = a[hi], a[lo]
		lo, hi = lo+1, hi-1
	}
}

func partitionFunc[T any](a []T, pivot T, less func(x, y T) bool) {
	for lo, hi := 0, len(a)-1; lo < hi; hi-- {
		for less(a[lo], pivot) {
			lo++
		}
	}
}

func appendedSentinel(b []byte) {
	b = append(b, 0)
	for i := 0; i < len(b); i++ {
		for b[i] == ' ' {
			i++
		}
	}
}

func checkedSentinel(s string) {
	if s == "" || s[len(s)-1] != '\n' {
		return
	}
	for i := 0; i < len(s); i++ {
		for s[i] != '\n' {
			i++
		}
	}
}

func trimmed(s string) {
	s = strings.TrimRight(s, " ")
	for i := 0; i < len(s); i++ {
		for s[i] == ' ' {
			i++
		}
	}
}

func (l *lexer) safeMethod() {
	for !l.eof() {
		for l.peekOrZero() == ' ' {
			l.advance()
		}
		for !l.eof() && l.peek() == ' ' {
			l.advance()
		}
		l.advance()
	}
}

func ring(slots []int) {
	for i := 0; i < len(slots); i++ {
		j := i
		for slots[j] != 0 {
			j = (j + 1) % len(slots)
		}
	}
}

func otherWay(s string) {
	for i := 0; i < len(s); i++ {
		j := i
		for s[j] != '\n' {
			j--
		}
	}
}

func maps(taken map[int]bool, n int) {
	for i := 0; i < n; i++ {
		for taken[i] {
			i++
		}
	}
}

func lookAhead(head *node) {
	for n := head; n != nil; n = n.next {
		for n.next != nil && n.down {
			n = n.next
		}
		for n.down {
			n = n.alias
		}
	}
}

func recovered(s string) (ok bool) {
	defer func() { ok = recover() == nil }()
	for i := 0; i < len(s); i++ {
		for s[i] != ';' {
			i++
		}
	}
	return true
}

var table = []int{1, 1, 2, 0}

func knownData(b []byte) {
	for i := 0; i < 3; i++ {
		for first := table[i]; table[i] == first; {
			i++
		}
	}
	for i := 0; i < len(b); i++ {
		for b[i] != 0 {
			i++
		}
	}
}

func elementToSpare(xs []int) {
	for i := 0; i < len(xs)-1; i++ {
		for xs[i] == 0 && i < len(xs)-1 {
			i++
		}
	}
}

func window(xs []int, most int) {
	for lo, hi, sum := 0, 0, 0; lo < len(xs) && hi < len(xs); hi++ {
		for sum += xs[hi]; sum > most; lo++ {
			sum -= xs[lo]
		}
	}
}

func moreToFind(counts []int, total int) {
	seen := 0
	for i := range counts {
		seen += counts[i]
		if next := i + 1; seen < total {
			for counts[next] == 0 {
				next++
			}
		}
	}
}

func upToAMember(all []*node) {
	for i := 0; i < len(all); i++ {
		for last := all[i].alias; all[i] != last; i++ {
			use(all[i])
		}
	}
}

func pairs(kv []string, head *node) {
	for i := 0; i < len(kv); i += 2 {
		use(kv[i], kv[i+1])
	}
	for i := 0; i != len(kv); i += 2 {
		use(kv[i])
	}
	for n := head; n != nil; n = n.next.next {
		use(n.down, n.next.down)
	}
}

func virtualEnd(s string) {
	for i, start := 0, 0; i <= len(s); i++ {
		if i == len(s) || s[i] == ',' {
			use(s[start:i])
			start = i + 1
		}
	}
}

func notTheFirst(xs []int) {
	var seen []int
	for i, x := range xs {
		if len(seen) > 0 {
			use(xs[i-1])
		}
		if i == 0 {
			use(xs[i+1])
		}
		seen = append(seen, x)
	}
}

func lastLimitChecked(limits []int, x int) int {
	if x >= limits[len(limits)-1] {
		return -1
	}
	for i := 0; i < len(limits); i++ {
		if x < limits[i+1] {
			return i
		}
	}
	return -1
}

func escapesChecked(s string) ([]byte, error) {
	if strings.HasSuffix(s, `\`) {
		return nil, errors.New("open escape")
	}
	var out []byte
	for i := 0; i < len(s); i++ {
		if s[i] == '\\' {
			i++
			out = append(out, s[i])
		}
	}
	return out, nil
}

func fitsByConstruction(text, word string) (n int) {
	for i := 0; i+len(word) <= len(text); i++ {
		at, k := i, 0
		for k < len(word) && text[at] == word[k] {
			at++
			k++
		}
		n += k
	}
	return n
}

func relay(in <-chan int, out chan<- int) {
	var queue []int
	var ready chan<- int
	for {
		select {
		case v := <-in:
			queue, ready = append(queue, v), out
		case ready <- 0:
			if queue = queue[1:]; len(queue) == 0 {
				ready = nil
			}
		}
	}
}

func firstHasNoAlias(all []*node) {
	for i, n := range all {
		if n.alias != nil {
			use(all[i-1])
		}
	}
}

func stopsBeforeTheLast(n *node) {
	for ; n != nil; n = n.next {
		if n.down {
			return
		}
		use(n.next.down)
	}
}

func asserted(xs []int, each <-chan int) {
	n := 0
	for range each {
		if n > len(xs) {
			panic("too many")
		}
		use(xs[n])
		n++
	}
}

// The test is for the outermost element, and says nothing of an empty stack, which balanced input never leaves.
func outermost(next func() (name string, opens bool)) string {
	var stack []string
	for {
		name, opens := next()
		if opens {
			stack = append(stack, name)
			continue
		}
		if len(stack) == 1 {
			return name
		}
		println(stack[len(stack)-1])
		stack = stack[:len(stack)-1]
	}
}

// Only an empty menu would get the old position out of range, and no test here is about that.
func wrapsAround(menu []string, at int, up func() bool) {
	for up() {
		old := at
		if at--; at < 0 {
			at = len(menu) - 1
		}
		if old != at {
			use(menu[old], menu[at])
		}
	}
}
