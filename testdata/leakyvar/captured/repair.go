package captured

import (
	"log"
	"sync"
)

type guarded struct {
	mu sync.Mutex
	n  int
}

func lockInside(xs []int) {
	var g guarded
	for _, x := range xs {
		g.n = x
		go func() { log.Print(g.n) }() // want `no repair: g must not be copied`
	}
	g.mu.Lock()
}

func jumpedOver(xs []int) {
	var last int
	for _, x := range xs {
		if x < 0 {
			goto next
		}
		last = x
		go func() { log.Print(last) }() // want `no repair: a goto would jump over`
	next:
		log.Print(x)
	}
}

func declaredAgain(xs []int) {
	var last int
	for _, x := range xs {
		last = x
		go func() { log.Print(last) }() // want `no repair: the block declares another last`
		last := -x
		log.Print(last)
	}
}

func widerType(xs []int) {
	var v any
	for _, v = range xs {
		go func() { log.Print(v.(int)) }() // want `share v`
	}
}

func typeHidden(xs []int) (all []*node) {
	n := new(node)
	for node := range xs {
		n.name = string(rune(node))
		all = append(all, n) // want `no repair: node means something else in the loop`
	}
	return all
}

func madeFromChangingSize(sizes []int, read func([]byte), out chan<- []byte) {
	size := 1
	buf := make([]byte, size)
	for _, size = range sizes {
		read(buf)
		out <- buf // want `no repair: make.* may not give the same value each time`
	}
}
