package index

import "strings"

func tokens(s string) (out []string) {
	for i := 0; i < len(s); i++ { // want `steps over it`
		switch {
		case isDigit(s[i]):
			start := i
			for i < len(s) && isDigit(s[i]) {
				i++
			}
			out = append(out, s[start:i])
		case s[i] == '+':
			out = append(out, "plus")
		}
	}
	return out
}

func squeeze(s string) string {
	var b strings.Builder
	for i := 0; i < len(s); i++ { // want `steps over it`
		if s[i] != ' ' {
			b.WriteByte(s[i])
			continue
		}
		for i < len(s) && s[i] == ' ' {
			i++
		}
		b.WriteByte(' ')
	}
	return b.String()
}

func batches(words []string, room int) {
	for i := 0; i < len(words); i++ { // want `steps over it`
		start, size := i, 0
		for i < len(words) && size+len(words[i]) <= room {
			size += len(words[i])
			i++
		}
		use(words[start:i])
	}
}
