//go:build go1.21

package captured

func oldHeader(all []node) (out []*node) {
	for _, n := range all {
		out = append(out, &n) // want `all iterations share n`
	}
	return out
}

func oldOutside(out []int) {
	var i int
	for i = 0; i < len(out); i++ {
		go func() { out[i]++ }() // want `all iterations share i`
	}
}

func oldCopied(all []node) (out []*node) {
	for _, n := range all {
		n := n
		out = append(out, &n)
	}
	return out
}

func oldWrittenThrough(n int) (ps []*int) {
	for i := 0; i < n; i++ {
		ps = append(ps, &i) // want `all iterations share i`
		*ps[0] += 10
	}
	return ps
}

func oldKeptTwice(all []node) (a, b []*node) {
	for _, n := range all {
		a = append(a, &n) // want `all iterations share n`
		b = append(b, &n)
	}
	return a, b
}
