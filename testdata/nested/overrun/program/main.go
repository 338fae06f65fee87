package main

import "fmt"

func squeeze(s string) (out []byte) {
	i := 0
	for i < len(s) {
		for s[i] == ' ' {
			i++
		}
		out = append(out, s[i])
		i++
	}
	return out
}

type node struct {
	name string
	next *node
}

func named(head *node) (names []string) {
	for n := head; n != nil; n = n.next {
		for n.name == "" {
			n = n.next
		}
		names = append(names, n.name)
	}
	return names
}

func try(name string, f func() any) {
	defer func() {
		if recover() != nil {
			fmt.Println(name, "panics")
		}
	}()
	fmt.Printf("%s %q\n", name, f())
}

func main() {
	try("squeeze", func() any { return squeeze("a b  ") })
	try("named", func() any { return named(&node{"a", &node{}}) })
}
