package scope

func lastOfItsGroup(xs []int) int {
	var (
		sum int
		i   int
	)
	for i = 0; i < len(xs); i++ { // want `i is declared outside`
		sum += xs[i]
	}
	return sum
}
