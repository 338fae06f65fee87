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
		go func() { log.Print(g.n) }() // want `all iterations share g\.n.*no repair: this would go on sharing g`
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
		go func() { log.Print(last) }() // want `all iterations share last.*no repair: a goto would jump over the copy`
	next:
		log.Print(x)
	}
}

func declaredAgain(xs []int) {
	var last int
	for _, x := range xs {
		last = x
		go func() { log.Print(last) }() // want `all iterations share last.*no repair: the block declares another last`
		last := -x
		log.Print(last)
	}
}

func widerType(xs []int) {
	var v any
	for _, v = range xs {
		go func() { log.Print(v.(int)) }() // want `all iterations share v`
	}
}

func typeHidden(xs []int) (all []*node) {
	n := new(node)
	for node := range xs {
		n.name = string(rune(node))
		all = append(all, n) // want `all iterations share n`
	}
	return all
}

func capturedTwice(next func() int, n int) (later []func() int) {
	var x int
	for range n {
		x = next()
		later = append(later, func() int { return x }) // want `all iterations share x.*no repair: this would change the copy, and not`
		x = next()
		later = append(later, func() int { return x }) // want `all iterations share x.*no repair: this would go on sharing x`
	}
	return later
}

func setByOuterLoop(rows [][]int) (shows []func()) {
	var v int
	for _, row := range rows {
		v = -1
		for _, x := range row {
			v = 2 * x
			shows = append(shows, func() { log.Print(v) }) // want `all iterations share v.*no repair: the copy and v may be meant to agree here`
		}
	}
	return shows
}

var lastFilled *node

func fillAndKeep(n *node, name string) { lastFilled, n.name = n, name }

func fillerKeepsPointer(names []string) (all []*node) {
	var n node
	for _, name := range names {
		fillAndKeep(&n, name)
		all = append(all, &n) // want `all iterations share n`
	}
	return all
}

type sample struct {
	id     int
	values []int
}

func partStaysShared(xs []int) (gets []func() sample) {
	s := sample{values: make([]int, 1)}
	for _, x := range xs {
		s.values[0] = x
		s.id = x
		gets = append(gets, func() sample { return s }) // want `all iterations share s.*no repair: the loop also keeps a part of s up to date`
	}
	return gets
}

func amendsTheLast(xs []int) (all []*sample) {
	var s sample
	for _, x := range xs {
		if x < 0 {
			s.id = x
			continue
		}
		s = sample{id: x}
		all = append(all, &s) // want `all iterations share s`
	}
	return all
}

func markedOnFailure(xs []int) {
	var state int
	for _, x := range xs {
		if x < 0 {
			state = -1
			return
		}
		state = x
		defer func() { log.Print(state) }() // want `all iterations share state.*no repair: the copy and state may be meant to agree here`
	}
}

func rangedResult(xs []int) (all []*int, x int) {
	for _, x = range xs {
		all = append(all, &x) // want `all iterations share x`
	}
	return
}

func clearedAfterwards(xs []int) (gets []func() int) {
	var x int
	for _, x = range xs {
		gets = append(gets, func() int { return x }) // want `all iterations share x.*no repair: the copy and x may be meant to agree here`
	}
	x = 0
	return gets
}

func linesLater(next func() []byte) (shows []func() string) {
	var line []byte
	for range 3 {
		line = next()
		shows = append(shows, func() string { return string(line) }) // want `all iterations share line.*no repair: a copy would still share the elements of line`
	}
	return shows
}

type digits []int

func (d digits) first() int { return d[0] }

func sliceInInterface(xs []int) (fs []func() int) {
	var v interface{ first() int }
	buf := []int{0}
	for _, x := range xs {
		buf[0] = x
		v = digits(buf[:x])
		fs = append(fs, func() int { return v.first() }) // want `all iterations share v.*no repair: a copy would still share the elements of v`
	}
	return fs
}

type number struct{ n int }

func (p *number) set(n int) *number {
	p.n = n
	return p
}

func samePointerEachTime(xs []int) (fs []func() int) {
	type item struct {
		x   int
		num *number
	}
	var v item
	shared := new(number)
	for _, x := range xs {
		v = item{x, shared.set(x)}
		fs = append(fs, func() int { return v.x + v.num.n }) // want `all iterations share v.*no repair: a copy of v may still point`
	}
	return fs
}
