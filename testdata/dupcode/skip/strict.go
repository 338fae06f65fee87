package skip

import "bytes"

// The caller may have seen to it that no item is heavier than the limit.
func trips(weights []int, limit int) (n int) {
	for i := 0; i < len(weights); n++ {
		for load := 0; i < len(weights) && load+weights[i] <= limit; i++ { // want `without advancing i`
			load += weights[i]
		}
	}
	return n
}

// The top node may be known to have a value.
func climbs(n *node) string {
	for {
		if n.value != nil {
			return n.name
		}
		if n.next != nil { // want `without advancing n`
			n = n.next
		}
	}
}

// What the search has found is a space.
func wordOfSize(s []byte, size int) (at int) {
	for at < len(s) {
		n := bytes.IndexByte(s[at:], ' ')
		if n == size {
			if at+n < len(s) && s[at+n] != ' ' {
				continue // want `without advancing at`
			}
			return at
		}
		at += max(n, 1)
	}
	return -1
}
