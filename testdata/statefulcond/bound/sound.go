package bound

import (
	"container/list"
	"math/rand"
	"slices"
)

func drawnOnce() {
	for i, n := 0, rand.Intn(5); i < n; i++ {
		use(i)
	}
	for range rand.Intn(5) {
		use()
	}
	for i := rand.Intn(5); i > 0; i-- {
		use(i)
	}
}

func coinFlips(most int) (level int) {
	for level < most && rand.Intn(4) == 0 {
		level++
	}
	return level
}

func loadedOnDemand(l *lazy) {
	for i := 0; i < l.Count(); i++ {
		use(l.Name(i))
	}
}

func worklist(s *stack[int]) {
	for i := 0; i < s.Len(); i++ {
		if v := s.At(i); v > 1 {
			s.Push(v / 2)
		}
	}
}

func rotate(queue []int, l *list.List) {
	for i := 0; i < len(queue); i++ {
		head := queue[0]
		queue = queue[1:]
		queue = append(queue, head)
	}
	for i := 0; i < l.Len(); i++ {
		l.PushBack(l.Remove(l.Front()))
	}
	for i := 0; i < l.Len(); i++ {
		l.MoveToBack(l.Front())
	}
}

func drain(s *stack[int], keep int) {
	for s.Len() > keep {
		s.Pop()
	}
	for i := s.Len(); i > 0; i-- {
		s.Pop()
	}
}

func otherContainer(from, to *stack[int]) {
	for i := 0; i < from.Len(); i++ {
		use(to.Pop())
	}
}

func meet(xs []int) {
	j := len(xs) - 1
	for i := 0; i < j; i++ {
		xs[i], xs[j] = xs[j], xs[i]
		j--
	}
	for i := 0; i < len(xs); i++ {
		use(xs[i] + xs[len(xs)-1])
		xs = xs[:len(xs)-1]
	}
}

func middle(n int) int {
	i := 0
	for ; i < n; i++ {
		n--
	}
	return i
}

func removeAndStepBack(xs []int) {
	for i := 0; i < len(xs); i++ {
		if xs[i] < 0 {
			xs = slices.Delete(xs, i, i+1)
			i--
		}
	}
	for i := 0; i < len(xs); {
		if xs[i] < 0 {
			xs = slices.Delete(xs, i, i+1)
			continue
		}
		i++
	}
	for i := len(xs) - 1; i >= 0; i-- {
		if xs[i] < 0 {
			xs = slices.Delete(xs, i, i+1)
		}
	}
}

func removeOne(xs []int) {
	for i := 0; i < len(xs); i++ {
		if xs[i] < 0 {
			xs = append(xs[:i], xs[i+1:]...)
			break
		}
	}
}

func mergeNext(xs []int) {
	for i := 0; i < len(xs)-1; i++ {
		if xs[i] == xs[i+1] {
			xs = append(xs[:i+1], xs[i+2:]...)
		}
	}
}

func countsDouble(n int, wide func() bool) {
	for i := 0; i < n; i++ {
		if wide() {
			n--
		}
	}
}

func elementsOnly(rows [][]int) {
	for i := 0; i < len(rows); i++ {
		rows[0] = rows[0][1:]
	}
}

func testedAgain(xs []int) {
	for i := 0; i < len(xs); i++ {
		for i < len(xs) && xs[i] < 0 {
			xs = slices.Delete(xs, i, i+1)
		}
	}
}

func otherRow(rows [][]int, a, b int) {
	for i := 0; i < len(rows[a]); i++ {
		rows[b] = rows[b][1:]
	}
}

func budget(left int, cost func() int) {
	for used := 0; used < left; used++ {
		left -= cost()
	}
}

func mindsTheShift(xs []int) []int {
	removed := 0
	for i := range xs {
		if at := i - removed; xs[at] < 0 {
			xs = append(xs[:at], xs[at+1:]...)
			removed++
		}
	}
	last := len(xs) - 1
	for i := range xs {
		if at := last - i; xs[at] < 0 {
			xs = append(xs[:at], xs[at+1:]...)
		}
	}
	for i, x := range slices.Backward(xs) {
		if x < 0 {
			xs = slices.Delete(xs, i, i+1)
		}
	}
	for i, n := 0, len(xs); i < n; i++ {
		if xs[i] < 0 {
			xs = slices.Delete(xs, i, i+1)
			i, n = i-1, n-1
		}
	}
	return xs
}

func (h *hub) overACopy() {
	for _, p := range slices.Clone(h.peers) {
		h.leave(p.id)
	}
	var next *list.Element
	for e := h.order.Front(); e != nil; e = next {
		next = e.Next()
		h.evict(e)
	}
}

func (h *hub) insert(at int, p *peer) {
	defer use()
	h.peers = append(h.peers[:at], append([]*peer{p}, h.peers[at:]...)...)
}

func (h *hub) inserts() {
	for i := range h.peers {
		h.insert(i, new(peer))
	}
}

func takenAndPutBack(xs []int, visit func([]int)) {
	for i, x := range xs {
		xs = slices.Delete(xs, i, i+1)
		visit(xs)
		xs = slices.Insert(xs, i, x)
	}
}

func doubledMark(b []byte) []byte {
	for i := 0; i < len(b)-1; i++ {
		if b[i] == '%' && b[i+1] == '%' {
			b = append(b[:i], b[i+1:]...)
		}
	}
	return b
}

func fromAnotherSlice(h *hub, ids []string) {
	for i := 0; i < len(ids); i++ {
		h.leave(ids[i])
	}
}

func cutOut(s []int, at, n int) []int {
	for range n {
		copy(s[at:], s[at+1:])
		s = s[:len(s)-1]
	}
	return s
}

// The helper deletes after the counter, so the next element is the one to look at.
func mergeRuns(s []int, run func(int) int) []int {
	for i := 0; i < len(s); i++ {
		if n := run(s[i]); n > 0 {
			s = cutOut(s, i+1, n)
		}
	}
	return s
}

func unescaped(b []byte) []byte {
	for i := 0; i < len(b); i++ {
		if b[i] == '\\' {
			b = append(b[:i], b[i+1:]...)
		}
	}
	return b
}

func everyOther(s []int) []int {
	for i := range len(s) / 2 {
		s = slices.Delete(s, i, i+1)
	}
	return s
}

type outbox struct{ items []int }

func (o *outbox) sendOne(i int, send func(int) bool) bool {
	for range 3 {
		if send(o.items[i]) {
			o.items = append(o.items[:i], o.items[i+1:]...)
			return true
		}
	}
	return false
}

// The helper says whether it has deleted, and the loop then ends.
func (o *outbox) sendFirst(send func(int) bool) {
	for i := range o.items {
		if o.items[i] > 0 && o.sendOne(i, send) {
			return
		}
	}
}

// Only the second test depends on a draw.
func onceOrTwice(r *rand.Rand) {
	for i := 0; i < 1+r.Intn(2); i++ {
		use()
	}
}

// Only some iterations of the inner loop shorten v.
func shrinks(v []byte, try func([]byte) bool) []byte {
	for i := 0; i < len(v)-1; i++ {
		for j := len(v); j > i+1; j-- {
			if try(v[:j]) {
				v = v[:j-1]
			}
		}
	}
	return v
}
