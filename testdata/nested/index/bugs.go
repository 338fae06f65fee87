package index

import (
	"bytes"
	"strings"
)

func keyOfTail(xs []int, lines []string, from int) {
	for k := range xs[1:] {
		xs[k]++ // want `counts from the start of`
	}
	for k, line := range lines[1:] {
		lines[k] = "\t" + line // want `counts from the start of`
	}
	rest := xs[from:]
	for k := range rest {
		xs[k] = 0 // want `counts from the start of`
	}
	for k, line := range lines[from:] {
		if line == "" {
			use(lines[:k]) // want `counts from the start of`
		}
	}
}

func keptKey(lines []string, from int) []string {
	end := 0
	for k, line := range lines[from:] {
		if line == "" {
			end = k
			break
		}
	}
	return lines[from:end] // want `counts from the start of`
}

func searchedTail(s string, b []byte) {
	for at := 0; at < len(s); {
		i := strings.IndexByte(s[at:], ',')
		if i < 0 {
			break
		}
		use(s[at : at+i])
		at = i + 1 // want `position in the part that was searched`
	}
	for at := uint(0); at < uint(len(b)); {
		i := bytes.IndexByte(b[at:], ',')
		if i <= 0 {
			break
		}
		use(b[uint(i)-1]) // want `position in the part that was searched`
		at += uint(i) + 1
	}
}

func outerCounter(old, now []string) {
	for i := range old {
		for j := 0; j < len(now); j++ {
			if now[i] == old[i] { // want `with the outer loop's counter`
				use(j)
			}
		}
	}
	for i := 0; i < len(old); i++ {
		for j := range now {
			use(old[j] == now[i]) // want `with the outer loop's counter`
		}
	}
}

type entry struct {
	key  string
	last bool
}

func positionInInput(all []entry) (out, named []entry) {
	seen := map[string]int{}
	for i, e := range all {
		if j, ok := seen[e.key]; ok {
			out[j] = e // want `position in the loop's input`
		} else {
			seen[e.key] = i
			out = append(out, e)
		}
	}
	for i, e := range all {
		if e.key == "" {
			continue
		}
		named = append(named, e)
		named[i].last = false // want `position in the loop's input`
	}
	return out, named
}

func runs(xs []int) {
	for i := 0; i < len(xs); i++ { // want `steps over it`
		j := i
		for j < len(xs) && xs[j] == xs[i] {
			j++
		}
		use(xs[i], j-i)
		i = j
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func use(...any) {}

func smallest(xs []int) int {
	best := 0
	for k, x := range xs[1:] {
		if x < xs[best] {
			best = k
		}
	}
	return xs[best] // want `counts from the start of`
}

func common(a, b []int) (both []int) {
	i, j := 0, 0
	for i < len(a) && j < len(b) {
		if a[i] < b[i] { // want `i is the cursor of another sequence, and can get past the end of b; use j`
			i++
			continue
		}
		if a[i] == b[j] {
			both = append(both, a[i])
		}
		j++
	}
	return both
}

func keysOf(m map[string]int) []string {
	keys, n := make([]string, len(m)), 0
	for k := range m {
		keys[n] = k // want `nothing raises n, so each item overwrites the one before it`
	}
	return keys
}

func rowSums(rows [][]int) []int {
	sums := make([]int, len(rows))
	for i := range rows {
		row := rows[i]
		for i := range row {
			sums[i] += row[i] // want `sums has an element for each iteration of the outer loop, but this i is the inner loop's`
		}
	}
	return sums
}
