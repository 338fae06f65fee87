package main

import "fmt"

func missing(want, have []string) (out []string) {
	found := false
	for _, w := range want {
		for _, h := range have {
			if h == w {
				found = true
			}
		}
		if !found {
			out = append(out, w)
		}
	}
	return out
}

func main() {
	fmt.Println("missing", missing([]string{"a", "b"}, []string{"a"}))
}
