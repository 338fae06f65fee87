package overrun

import "container/list"

func blanks(s string) {
	i := 0
	for i < len(s) {
		for s[i] == ' ' || s[i] == '\t' { // want `only the outer loop keeps i in range.*no repair: this would then fail in its place`
			i++
		}
		// The first letter of a word.
		use(s[i])
		i++
	}
}

func numbers(s string) {
	for i, n := 0, len(s); i < n; i++ {
		if start := i; isDigit(s[i]) {
			for ; isDigit(s[i]); i++ { // want `only the outer loop keeps i in range`
			}
			use(s[start:i])
		}
	}
}

func backwards(xs []int) {
	for i := len(xs) - 1; i >= 0; i-- {
		for xs[i] == 0 { // want `only the outer loop keeps i in range.*no repair: this is not exactly the test`
			i--
		}
		use(xs[i])
	}
}

func runs[T comparable](xs []T) {
	for i := 0; i < len(xs); {
		j := i + 1
		for xs[j] == xs[i] { // want `only the outer loop keeps j in range.*no repair: this is not exactly the test that the inner loop needs`
			j++
		}
		use(j - i)
		i = j
	}
}

func inRange(s []byte) {
	for i := range s {
		end := i
		for s[end] != ';' { // want `only the outer loop keeps end in range`
			end++
		}
		use(s[i:end])
	}
}

func twoEnds(xs []int) {
	lo, hi := 0, len(xs)-1
	for lo < hi {
		for xs[lo] != 0 { // want `only the outer loop keeps lo in range.*no repair: this is not exactly the test that the inner loop needs`
			lo++
		}
		for xs[hi] == 0 { // want `only the outer loop keeps hi in range.*no repair: this is not exactly the test that the inner loop needs`
			hi--
		}
		xs[lo], xs[hi] = xs[hi], xs[lo]
	}
}

func cutDown(s string, stack []int) {
	for s != "" {
		for s[0] == ' ' { // want `only the outer loop keeps s in range.*no repair: this is not exactly the test`
			s = s[1:]
		}
		use(s[0])
		s = s[1:]
	}
	for len(stack) > 0 {
		for stack[len(stack)-1] < 0 { // want `only the outer loop keeps stack in range`
			stack = stack[:len(stack)-1]
		}
		use(stack)
	}
}

func links(head *node, l *list.List) {
	for n := head; n != nil; n = n.next {
		for n.down { // want `link of the last element.*no repair: this would then fail in its place`
			n = n.next
		}
	}
	for e := l.Front(); e != nil; e = e.Next() {
		for e.Value == nil { // want `link of the last element.*no repair: this would then fail in its place`
			e = e.Next()
		}
		use(e.Value)
	}
}

func (l *lexer) fields() {
	for l.pos < len(l.src) {
		for l.src[l.pos] == ' ' { // want `only the outer loop keeps l\.pos in range`
			l.advance()
		}
		l.pos++
	}
}

func (l *lexer) methods() {
	for !l.eof() {
		for l.peek() == ' ' { // want `only the outer loop keeps l\.pos in range`
			l.advance()
		}
		use(l.peek())
		l.advance()
	}
}

func generic(v *vector[string]) {
	for i := 0; i < v.Len(); i++ {
		for v.At(i) == "" { // want `only the outer loop keeps i in range`
			i++
		}
	}
	for v.Len() > 0 {
		for v.Front() == "" { // want `only the outer loop keeps v\.items in range.*no repair: this is not exactly the test`
			v.Drop()
		}
		v.Drop()
	}
}

func exitTests(lines []string) {
	i := 0
	for {
		if i >= len(lines) {
			return
		}
		for {
			line := lines[i] // want `only the outer loop keeps i in range`
			if line == "" {
				break
			}
			i++
		}
		i++
	}
}

func noRepair(s string, n *node) {
	for i := 0; i < len(s); i++ {
		for s[i] == s[i+1] { // want `only the outer loop keeps i in range.*no repair: the bound does not cover this index` `out of range by one`
			i++
		}
	}
	for i := 0; i < len(s); i++ {
		for depth := 1; depth > 0; {
			i++
			if s[i] == ')' { // want `only the outer loop keeps i in range.*no repair: this is not exactly the test that the inner loop needs`
				depth--
			}
		}
	}
	for i := 0; i < len(s); i++ {
		switch s[i] {
		case '#':
			for s[i] != '\n' { // want `only the outer loop keeps i in range.*no repair: this would then fail in its place`
				i++
			}
			use(s[i])
		}
	}
	for i, end := 0, len(s); i < end; i++ {
		for end := byte(';'); s[i] != end; i++ { // want `only the outer loop keeps i in range.*no repair: end means something else in the inner loop`
		}
	}
	for i := 0; i < len(s); i++ {
		for ; ; i++ {
			if s[i] == ';' { // want `only the outer loop keeps i in range`
				break
			}
		}
	}
	for ; n != nil; n = n.next {
		if n.alias != nil {
			continue
		}
		for n.down { // want `link of the last element.*no repair: this would then fail in its place`
			n = n.next
		}
	}
}

func offset(s string) {
	for i := 0; i < len(s); i++ {
		n := 0
		for s[i+n] == 'a' { // want `only the outer loop keeps n in range.*no repair: this is not exactly the test that the inner loop needs`
			n++
		}
		i += n
	}
}

func boundTooLate(s string) {
	for i := 0; i < len(s); i++ {
		for s[i] == ' ' && i < len(s) { // want `only the outer loop keeps i in range`
			i++
		}
	}
}

var onMeasure func()

func measure(s []int) int {
	onMeasure()
	return len(s)
}

func boundWithEffects(s []int) {
	i := 0
	for i < measure(s) {
		for s[i] == 0 { // want `only the outer loop keeps i in range.*no repair: this is not exactly the test`
			i++
		}
		i++
	}
}

func closureReadsCursor(s string) {
	i := 0
	take := func() {
		for range 2 {
			use(s[i])
		}
		i++
	}
	for i < len(s) {
		for s[i] == ' ' { // want `only the outer loop keeps i in range.*no repair: this call may not expect the end`
			i++
		}
		take()
	}
}

func positionsKept(s string) (starts []int) {
	i := 0
	for i < len(s) {
		for s[i] == ' ' { // want `only the outer loop keeps i in range.*no repair: whoever gets the position`
			i++
		}
		starts = append(starts, i)
		i++
	}
	return starts
}

func positionAsKey(s string, ends map[int]bool) {
	for i := 0; i < len(s); i++ {
		for s[i] == ' ' { // want `only the outer loop keeps i in range.*no repair: whoever gets the position from here`
			i++
		}
		ends[i] = true
	}
}

func restAsArray(s []byte) (sum int) {
	for i := 0; i < len(s); i++ {
		for s[i] == ' ' { // want `only the outer loop keeps i in range.*no repair: this may then reach beyond the length`
			i++
		}
		sum += int([1]byte(s[i:])[0])
	}
	return sum
}

func followsTheCursor(s string) (sum int) {
	for i := 0; i < len(s); i++ {
		j := i
		for s[i] == ' ' { // want `only the outer loop keeps i in range.*no repair: this may then be out of range`
			i++
			j = i
		}
		sum += int(s[j])
	}
	return sum
}

func copyIsTested(text string) (words int) {
	for i := 0; i < len(text); i++ {
		c := text[i]
		for c == ' ' {
			i++
			c = text[i] // want `only the outer loop keeps i in range`
		}
		words++
	}
	return words
}

func lengthTakenEarlier(text *string) (words int) {
	n := len(*text)
	s := *text
	for i := 0; i < n; i++ {
		for s[i] != ' ' { // want `only the outer loop keeps i in range.*no repair: this is not exactly the test`
			i++
		}
		words++
	}
	return words
}

func usedAtOnce(s string) (sum int) {
	for i := 0; i < len(s); i++ {
		for s[i] == ' ' { // want `only the outer loop keeps i in range.*no repair: this would then fail in its place`
			i++
		}
		sum += int(s[i])
	}
	return sum
}
