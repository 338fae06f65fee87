package bound

type stack[T any] struct{ items []T }

func (s *stack[T]) Len() int   { return len(s.items) }
func (s *stack[T]) At(i int) T { return s.items[i] }
func (s *stack[T]) Push(v T)   { s.items = append(s.items, v) }
func (s *stack[T]) Pop() T {
	old := s.items
	s.items = old[:len(old)-1]
	return old[len(old)-1]
}
func (s *stack[T]) RemoveAt(i int) { s.items = append(s.items[:i], s.items[i+1:]...) }

type ring struct {
	slots      [8]int
	head, tail int
}

func (r *ring) Len() int { return r.tail - r.head }
func (r *ring) Get() int {
	r.head++
	return r.slots[(r.head-1)%8]
}

type pool struct {
	idle  int
	conns []string
}

func (p *pool) release() { p.idle-- }

type decoder struct {
	data []byte
	pos  int
}

func (d *decoder) uint() int {
	d.pos++
	return int(d.data[d.pos-1])
}

type lazy struct {
	loads int
	names []string
}

func (l *lazy) Count() int {
	if l.names == nil {
		l.loads++
		l.names = []string{"a"}
	}
	return len(l.names)
}
func (l *lazy) Name(i int) string { return l.names[i] }

type tree struct{ left, right *tree }

type source interface {
	Len() int
	Dequeue() string
}

func use(...any) {}
