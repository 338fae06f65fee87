package stale

import (
	"log"
	"slices"
)

func skipsTheRest(names, hidden []string, show func(string)) {
	skip := false
	for _, name := range names {
		if slices.Contains(hidden, name) {
			skip = true
		}
		if skip { // want `skip is never reset`
			continue
		}
		show(name)
	}
}

func validated(names []string) (good []string) {
	valid := true
	for _, name := range names {
		if name == "" {
			valid = false
		}
		if len(name) > 9 {
			valid = false
		}
		if !valid { // want `valid is never reset`
			log.Print("bad name ", name)
			continue
		}
		good = append(good, name)
	}
	return good
}

func flagInRecord(words []string) (options []option) {
	negated := false
	for _, word := range words {
		if word[0] == '!' {
			word, negated = word[1:], true
		}
		options = append(options, option{word, negated}) // want `negated is never reset`
	}
	return options
}
