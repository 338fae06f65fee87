package setup

// Scope takes i away, and total starts from its zero value, so nothing is left that is declared ahead.
func allMove(xs []int) int { // want +1 `twice is declared outside`
	var i, twice, total int
	for i = 0; i < len(xs); i++ {
		twice = 2 * xs[i]
		total += twice
	}
	return total
}
