package overrun

import (
	"errors"
	"os"
)

func header(xs []int, v *vector[int]) {
	for i := 0; i <= len(xs); i++ {
		use(xs[i]) // want `out of range by one`
	}
	for i := 0; i <= len(xs); i += 2 {
		use(xs[i]) // want `out of range by one`
	}
	for i := 0; i <= v.Len(); i++ {
		use(v.At(i)) // want `out of range by one`
	}
}

func sorted(xs []int) bool {
	for i := range xs {
		if xs[i] > xs[i+1] { // want `out of range by one`
			return false
		}
	}
	return true
}

func weakTests(s string, names []string, rows [][]int) {
	for i := 0; i < len(s); i++ {
		if s[i] == '%' && i+2 <= len(s) && isDigit(s[i+2]) { // want `out of range by one`
			use(i)
		}
	}
	for i := 0; i < len(s); i++ {
		if s[i] == '%' && i+1 < len(s) {
			use(s[i+2]) // want `out of range by one`
		}
	}
	for i, row := range rows {
		if i > len(names) {
			break
		}
		use(names[i], row) // want `out of range by one`
	}
}

func fill(next func() (byte, bool)) []byte {
	var buf [64]byte
	n := 0
	for c, ok := next(); ok && n <= len(buf); c, ok = next() {
		buf[n] = c // want `out of range by one`
		n++
	}
	return buf[:n]
}

func wrongStarts(xs []int) {
	for i := len(xs); i > 0; i-- {
		use(xs[i]) // want `in the first iteration`
	}
	for i := 0; i < len(xs); i++ {
		use(xs[i] - xs[i-1]) // want `in the first iteration`
	}
	for i := range xs {
		use(xs[len(xs)-i]) // want `in the first iteration`
	}
}

func options() (out string) {
	for i := 1; i < len(os.Args); i++ {
		if os.Args[i] == "-o" {
			i++
			out = os.Args[i] // want `steps again after its bound`
		}
	}
	return out
}

func unquote(s string) (out []byte, err error) {
	for i := 0; i < len(s); i++ {
		switch s[i] {
		case '"':
			return nil, errors.New("stray quote")
		case '\\':
			i++
			out = append(out, s[i]) // want `steps again after its bound`
		default:
			out = append(out, s[i])
		}
	}
	return out, nil
}

func overTheEnd(s string) (n int) {
	for i := 0; i != len(s); i++ {
		if s[i] == '\\' { // want `step over the one value`
			i++
		}
		n++
	}
	return n
}

func testedTooLate(s string) int {
	i := 0
	for s[i] == ' ' && i < len(s) { // want `before i is tested for that`
		i++
	}
	return i
}

func testedAfterwards(s string) (string, bool) {
	i := 0
	for s[i] != '/' { // want `before i is tested for that`
		i++
	}
	if i == len(s) {
		return s, false
	}
	return s[:i], true
}

func linkAhead(head *node) {
	for n := head; n != nil; n = n.next {
		use(n.down == n.next.down) // want `link of the last element`
	}
}

func checkedInOneBranch(s string) {
	for i := 0; i < len(s); i++ {
		if s[i] == '%' && i+1 < len(s) {
			use(s[i+1])
		} else if s[i] == '\\' {
			use(s[i+1]) // want `out of range by one`
		}
	}
}

func idleGuard(s string) (n int) {
	for i, r := range s {
		if r == '$' && i < len(s) && s[i+1] == '$' { // want `lets it get out of range by one`
			n++
		}
	}
	return n
}
