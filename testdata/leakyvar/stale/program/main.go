package main

import (
	"encoding/json"
	"fmt"
	"strings"
)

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

type point struct{ X, Y int }

func decode(text string) (all []point) {
	dec := json.NewDecoder(strings.NewReader(text))
	var p point
	for dec.More() {
		if err := dec.Decode(&p); err != nil {
			panic(err)
		}
		all = append(all, p)
	}
	return all
}

func main() {
	const points = `{"X":1,"Y":2} {"X":3}`
	fmt.Println("missing", missing([]string{"a", "b"}, []string{"a"}))
	fmt.Println("decode", decode(points))
}
