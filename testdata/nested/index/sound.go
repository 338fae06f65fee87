package index

import "strings"

func neighbours(xs, rank []int, n int) {
	for k := range xs[1:] {
		use(xs[k], xs[k+1])
	}
	for k, x := range xs[1:] {
		use(x - xs[k])
	}
	for k, x := range xs[n:] {
		xs[k] = x
	}
	for k, x := range xs[n:] {
		use(x == xs[k])
	}
	for k, x := range xs[n:] {
		rank[x] = rank[xs[k]]
	}
	for k := range xs[n:] {
		xs[n+k] = 0
	}
}

func offsetAdded(s string) {
	for at := 0; at < len(s); {
		i := strings.IndexByte(s[at:], ',')
		if i < 0 {
			break
		}
		use(s[at:at+i], s[at:][:i])
		at += i + 1
	}
}

func square(rows, cols [][]int) {
	for i := range rows {
		for j := range cols {
			use(cols[i][j])
		}
	}
}

func positionInOutput(all []entry) (out, every []entry) {
	seen := map[string]int{}
	for _, e := range all {
		if j, ok := seen[e.key]; ok {
			out[j] = e
		} else {
			seen[e.key] = len(out)
			out = append(out, e)
		}
	}
	for i, e := range all {
		every = append(every, e)
		every[i].last = false
	}
	return out, every
}

func steppedBack(xs []int) {
	for i := 0; i < len(xs); i++ {
		j := i
		for j < len(xs) && xs[j] == xs[i] {
			j++
		}
		use(j - i)
		i = j - 1
	}
}

// Nothing is done with what follows a number.
func numbers(s string) (out []string) {
	for i := 0; i < len(s); i++ {
		if isDigit(s[i]) {
			start := i
			for i < len(s) && isDigit(s[i]) {
				i++
			}
			out = append(out, s[start:i])
		}
	}
	return out
}

// The closing quote is meant to go.
func quoted(s string) (out []string) {
	for i := 0; i < len(s); i++ {
		if s[i] != '"' {
			out = append(out, s[i:i+1])
			continue
		}
		start := i
		for i++; i < len(s) && s[i] != s[start]; i++ {
		}
		out = append(out, s[start:i])
	}
	return out
}

// The inner loop counts up to an element, and scans nothing.
func runLengths(in []byte) (out []byte) {
	for i := 0; i < len(in); i++ {
		if in[i] == '*' && i+1 < len(in) {
			i++
			for k := 0; k < int(in[i]); k++ {
				out = append(out, 0)
			}
		} else {
			out = append(out, in[i])
		}
	}
	return out
}

// The element that ends a run would be passed over anyway.
func runsAbove(xs []int, floor int) (runs int) {
	for i := 0; i < len(xs); i++ {
		if xs[i] < floor {
			continue
		}
		for i < len(xs) && xs[i] >= floor {
			i++
		}
		runs++
	}
	return runs
}

func halves(all []int, n int) {
	sums, terms := all[:n], all[n:]
	for i, term := range terms {
		sums[i] += term
	}
}

func inStep(a, b []int) (same int) {
	i, j := 0, 0
	for i < len(a) && j < len(b) {
		if a[i] == b[i] {
			same++
		}
		i, j = i+1, j+1
	}
	return same
}

func keysCounted(m map[string]int) []string {
	keys, n := make([]string, len(m)), 0
	for k := range m {
		keys[n] = k
		n++
	}
	return keys
}

func columnSums(rows [][]int, width int) []int {
	sums := make([]int, width)
	for i := range rows {
		row := rows[i]
		for i := range row {
			sums[i] += row[i]
		}
	}
	return sums
}
