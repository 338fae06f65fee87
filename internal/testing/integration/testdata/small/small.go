// Package small has a bug for three of the passes, a tidy finding for the
// fourth, and one finding that shows only at the strict level.
package small

import "math/rand"

func evens(xs []int) (sum int) {
	var i int
	for i = 0; i < len(xs); i += 2 {
		sum += xs[i]
	}
	return sum
}

func mask(s string, i int) (out []byte) {
	for i < len(s) {
		for s[i] == ' ' {
			i++
		}
		out = append(out, '.')
		i++
	}
	return out
}

type host struct {
	name string
	down bool
	next *host
}

func running(h *host) (names []string) {
	for h != nil {
		if h.down {
			continue
		}
		names = append(names, h.name)
		h = h.next
	}
	return names
}

func roll(sum *int) {
	for k := 0; k < rand.Intn(9); k++ {
		*sum += k
	}
}

func nextWord(s string, at int) int {
	at++
	for at < len(s) && s[at] == ' ' {
		at++
	}
	return at
}
