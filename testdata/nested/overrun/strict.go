package overrun

import "regexp"

// The caller may have checked the text.

func unescape(s string) (out []byte) {
	for i := 0; i < len(s); i++ {
		if s[i] == '\\' || s[i] == '^' {
			i++
			out = append(out, s[i]) // want `steps again after its bound`
			continue
		}
		out = append(out, s[i])
	}
	return out
}

func quotes(s string) (n int) {
	for i := range len(s) {
		if s[i] == '"' && s[i-1] != '\\' { // want `in the first iteration`
			n++
		}
	}
	return n
}

func varints(code []byte) (n int) {
	for pc := 0; pc < len(code); n++ {
		for {
			b := code[pc] // want `only the outer loop keeps pc in range`
			pc++
			if b < 0x80 {
				break
			}
		}
	}
	return n
}

type feature int32

type genome struct{ features []feature }

func (g *genome) nextExon(at int) int {
	for g.features[at] < 0 { // want `before at is tested for that`
		if at++; at > len(g.features) {
			return -1
		}
	}
	return at
}

// Only this package calls it, and only with a text whose braces are closed.
func placeholders(s string) (names []string) {
	for i := 0; i < len(s); i++ {
		if s[i] == '{' {
			start := i
			for s[i] != '}' { // want `only the outer loop keeps i in range`
				i++
			}
			names = append(names, s[start:i])
		}
	}
	return names
}

func greeting() []string { return placeholders("hello, {name}") }

func cutOptions(args []string) (out string) {
	for len(args) > 0 {
		name := args[0]
		args = args[1:]
		if name == "-o" {
			out, args = args[0], args[1:] // want `steps again after its bound`
		}
	}
	return out
}

func groupByName(re *regexp.Regexp, line string) string {
	match := re.FindStringSubmatch(line)
	for i, name := range re.SubexpNames() {
		if name == "url" {
			if len(match) < i {
				break
			}
			return match[i] // want `lets it get out of range by one`
		}
	}
	return ""
}
