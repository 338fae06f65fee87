package setup

import "fmt"

// The function declares all that it needs at the top, and result has to stay there.
func declaredAhead(xs []int, square bool) int { // want +3 `twice is declared outside`
	var (
		result int
		twice  int
	)
	for _, x := range xs {
		twice = 2 * x
		println(twice)
	}
	if result = len(xs); square {
		result *= result
	}
	return result
}

// The two belong together, and dst is needed after the loop.
func pairedAhead(names []string) string { // want +1 `src is declared outside`
	var src string
	var dst string
	dst = "out"
	for _, name := range names {
		src = "in/" + name
		dst += src
	}
	return dst
}

// The scan takes the address of name, so it stays.
func halfAList(lines []string) (all []string) { // want +1 `line is declared outside`
	var line, name string
	for _, raw := range lines {
		line = raw + " "
		fmt.Sscan(line, &name)
		all = append(all, name)
	}
	return all
}
