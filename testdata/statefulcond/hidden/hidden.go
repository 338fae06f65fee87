package hidden

import (
	"bufio"
	"bytes"
	"cmp"
	"container/heap"
	"container/list"
	"encoding/json"
	"sync/atomic"
)

func use(...any) {}

func step(i *int, by int) int {
	*i += by
	return *i
}

type stack[T any] struct{ items []T }

func (s *stack[T]) Len() int { return len(s.items) }
func (s *stack[T]) Top() T   { return s.items[len(s.items)-1] }

func (s *stack[T]) Pop() T {
	v := s.Top()
	s.items = s.items[:len(s.items)-1]
	return v
}

func inIndex(a []int, s, p int) {
	for s < len(a)-1 && a[step(&s, 1)] < p { // want `step\(&s, 1\) changes state inside an index in the condition; make it a statement \(statefulcond/hidden\)`
	}
}

func generic[E cmp.Ordered](a []E, e int, p E) {
	for 0 < e && a[step(&e, -1)] > p { // want `inside an index`
	}
}

func twoPops(a, b *stack[string]) (same int) {
	for i := 0; a.Len() > 0 && a.Pop() == b.Pop() && i < 9; i++ { // want `the condition changes state in 2 places`
		if i%2 == 0 {
			continue
		}
		same++
	}
	return same
}

func shortCircuits(a, b *stack[float64], done func() bool) {
	for a.Pop() > 0 && !done() && b.Len() > 0 && b.Pop() < 1 { // want `2 places`
		use(a)
	}
}

func eitherOr(a, b *stack[int], on bool) {
	for on || a.Pop() > 0 || b.Pop() > 0 && on { // want `2 places`
		on = false
	}
}

func receives(left, right chan int) {
	for <-left <= <-right { // want `2 places`
	}
}

func closure(s string) {
	i := -1
	advance := func() (pos int) { i++; return i }
	for s[advance()] == ' ' { // want `advance\(\) changes state inside an index`
		next := 1
		use(next)
	}
}

func literal(a []int, i int) {
	for func() bool { i++; return i < len(a) }() { // want `changes state inside the condition`
		use(a[i])
	}
}

func otherPackage(l *list.List, seen map[any]bool) {
	for l.Len() > 0 && !seen[l.Remove(l.Front())] { // want `inside an index`
	}
}

func heaps(a, b heap.Interface) {
	for heap.Pop(a) == heap.Pop(b) { // want `2 places`
	}
}

func earlierCallKeepsItsTurn(a *stack[int], b []int) {
	for a.Top() < b[a.Pop()] { // want `inside an index`
	}
}

func exitTest(a []int, i int) bool {
	for range 9 {
		if i >= len(a) || a[step(&i, 1)] == 0 { // want `inside an index`
			return false
		}
		use(i)
	}
	return true
}

type parser struct{ rest string }

func (p *parser) accept(c byte) bool {
	ok := p.rest != "" && p.rest[0] == c
	if ok {
		p.rest = p.rest[1:]
	}
	return ok
}

func idioms(sc *bufio.Scanner, dec *json.Decoder, p *parser, lock *atomic.Bool, ch chan bool, a, b *stack[int], buf *bytes.Buffer) {
	for sc.Scan() && sc.Text() != "" {
	}
	for dec.Decode(new(int)) == nil {
	}
	for p.accept(' ') || p.accept('\t') {
	}
	for !lock.CompareAndSwap(false, true) {
	}
	for <-ch {
	}
	for a.Top() == b.Top() && buf.Len() > 0 {
	}
}

type source interface{ Pop() int }

func nameAloneSaysNothing(a, b source) {
	for a.Pop() == b.Pop() {
	}
}
