// Package old is written in a Go that has neither package slices nor max.
package old

func search(xs []int) bool {
	i := 0
	for ; i < len(xs); i++ { // want `in a variable of its own \(leakyvar/escape\)`
		if xs[i] > 0 {
			break
		}
	}
	return i < len(xs)
}

func searchFrom(xs []int, from int) int {
	i := from
	for ; i < len(xs); i++ { // want `no fix: the value at which i runs out is not known`
		if xs[i] > 0 {
			break
		}
	}
	return i
}
