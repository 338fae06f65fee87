package skip

type node struct {
	name  string
	down  bool
	tries int
	value any
	next  *node
}

type queue[T any] struct{ items []T }

func (q *queue[T]) Len() int { return len(q.items) }
func (q *queue[T]) Peek() T  { return q.items[0] }
func (q *queue[T]) Drop()    { q.items = q.items[1:] }

type iterator interface {
	Valid() bool
	Key() string
	Next()
}

type page struct {
	Items     []string
	Next      string
	Throttled bool
}

type api interface {
	List(token string) (*page, error)
	Put(key string) error
}

type parser struct {
	toks []string
	pos  int
	sub  interface{ Parse(*parser) }
}

func (p *parser) done() bool { return p.pos >= len(p.toks) }
func (p *parser) next()      { p.pos++ }

func use(...any) {}
