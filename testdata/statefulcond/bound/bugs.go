package bound

import (
	"bytes"
	"container/heap"
	"container/list"
	"math/rand"
	randv2 "math/rand/v2"
	"strings"
)

func redrawn(r *rand.Rand) {
	for i := 0; i < r.Intn(3)+1; i++ { // want `worked out anew`
		use()
	}
	for i := 1; i <= randv2.N(9); i++ { // want `worked out anew`
		use(i)
	}
	for i := 10; i > rand.Intn(5); i-- { // want `worked out anew`
		use(i)
	}
}

func between(lo, hi int) int { return lo + rand.Intn(hi-lo) }

func redrawnByHelper(n int) {
	for i := 0; between(1, n) > i; i += 2 { // want `worked out anew`
		use(i, n)
	}
}

func reread(d *decoder, sizes chan int) {
	for i := 0; i < d.uint(); i++ { // want `worked out anew`
		use(d.uint())
	}
	for i := 0; i < <-sizes; i++ { // want `worked out anew`
		use(i)
	}
}

func generic[T any](s *stack[T]) {
	for i := 0; i < s.Len(); i++ { // want `stops halfway`
		use(i, s.Pop())
	}
}

func containers(l *list.List, h heap.Interface, src source, r *ring) {
	for i := 0; i < l.Len(); i++ { // want `stops halfway`
		l.Remove(l.Front())
	}
	for i := 0; i < h.Len(); i++ { // want `stops halfway`
		use(heap.Pop(h))
	}
	for i := 0; i < 10 && i < src.Len(); i++ { // want `stops halfway`
		use(src.Dequeue())
	}
	for i := 0; i != r.Len(); i++ { // want `stops halfway`
		use(r.Get())
	}
}

func readers(buf *bytes.Buffer, r *strings.Reader) {
	for i := 0; i < buf.Len(); i++ { // want `stops halfway`
		b, _ := buf.ReadByte()
		use(b)
	}
	for i := 0; i < r.Len()/2; i++ { // want `stops halfway`
		use(r.ReadByte())
	}
}

func builtins(ch chan int, m map[int]bool) {
	for i := 0; i < len(ch); i++ { // want `stops halfway`
		<-ch
	}
	for i := 0; i < len(m); i++ { // want `stops halfway`
		delete(m, len(m))
	}
}

func levels(queue []*tree) (depth int) {
	for len(queue) > 0 {
		for i := 0; i < len(queue); i++ { // want `stops halfway`
			t := queue[0]
			queue = queue[1:]
			if t.left != nil {
				queue = append(queue, t.left)
			}
		}
		depth++
	}
	return depth
}

func pad(s string, width int) string {
	for i := 0; i < width-len(s); i++ { // want `stops halfway`
		s += " "
	}
	return s
}

func field(p *pool) {
	for i := 0; i < p.idle; i++ { // want `stops halfway`
		p.release()
	}
}

func number(left int) {
	for i := 0; i < left; i++ { // want `stops halfway`
		use()
		left--
	}
}

func while(s *stack[int]) (done int) {
	for done < s.Len() { // want `stops halfway`
		use(s.Pop())
		done++
	}
	return done
}

func exitTest(s *stack[int]) {
	for i := 0; ; i++ {
		if i >= s.Len() { // want `stops halfway`
			break
		}
		use(s.Pop())
	}
}

func noRepair(s *stack[int], all []*stack[int]) {
	for i, t := 0, all[0]; i < t.Len(); i++ { // want `stops halfway`
		t.Pop()
	}
	for i := 0; s != nil && i < s.Len(); i++ { // want `stops halfway`
		s.Pop()
	}
	var i int
	for i = 0; i < s.Len(); i++ { // want `stops halfway`
		s.Pop()
	}
}

func inTable(queues map[string][]int, key string) {
	for i := 0; i < len(queues[key]); i++ { // want `stops halfway`
		queues[key] = queues[key][1:]
	}
}

func shifted(xs []int) {
	for i := 0; i < len(xs); i++ { // want `stops halfway`
		use(xs[i])
		xs = xs[1:]
	}
}

func filled(r *rand.Rand) (xs []int) {
	for len(xs) < r.Intn(10) { // want `worked out anew`
		xs = append(xs, 1)
	}
	return xs
}

func callbackMayEmpty(s *stack[int], visit func(int)) {
	for i := 0; i < s.Len(); i++ { // want `the loop stops halfway`
		visit(s.Pop())
	}
}

type traced struct{ stack[int] }

func (t *traced) Size() int {
	println("size")
	return len(t.items)
}

func boundWithEffects(t *traced) {
	for i := 0; i < t.Size(); i++ { // want `the loop stops halfway`
		t.Pop()
	}
}

func drawnFromWhatShrinks(r *rand.Rand, s *[]int) {
	for i := 0; i < r.Intn(len(*s)+1); i++ { // want `worked out anew.*no repair: the loop changes len`
		*s = (*s)[1:]
	}
}
