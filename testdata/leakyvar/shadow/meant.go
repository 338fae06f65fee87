package shadow

import "io"

// The named result stands for the zero value where nothing is found.
func takeFirst(values []int, want func(int) bool) (v int, ok bool) {
	at := -1
	for i := range values {
		v := values[i]
		if want(v) {
			at = i
			break
		}
	}
	if at < 0 {
		return v, false
	}
	return values[at], true
}

// The failed read is the end of the input.
func eachBlock(r io.Reader, use func([16]byte)) (err error) {
	var block [16]byte
	for {
		if _, err := io.ReadFull(r, block[:]); err != nil {
			break
		}
		use(block)
	}
	return
}

// The error has been dealt with when the loop ends, as it does after a success.
func pieces(get func(at int) (piece string, last bool, err error), harmless func(error) bool) (text string, err error) {
	for {
		piece, last, err := get(len(text))
		if err != nil && !harmless(err) {
			return "", err
		}
		text += piece
		if last {
			break
		}
	}
	return
}

// The error in the header is the end of the input.
func sizes(r io.Reader, buf []byte) (int, error) {
	var err error
	total := 0
	for n, err := r.Read(buf); err == nil; n, err = r.Read(buf) {
		total += n
	}
	return total, err
}

// The first loop has no position to hand on, and the outer counter is for the second.
func twoCounters(xs []int, read func() int, limit int) int {
	var i int
	for i := range xs {
		xs[i] = read()
	}
	for i < len(xs) && xs[i] < limit {
		i++
	}
	return i
}

// Only a success comes to the return.
func untilParsed(parts []string, parse func(string) error) (err error) {
	for i := 0; ; i++ {
		if i == len(parts) {
			return nil
		}
		err := parse(parts[i])
		if err == nil {
			break
		}
	}
	return err
}
