package overrun

type node struct {
	down        bool
	next, alias *node
}

type lexer struct {
	src string
	pos int
}

func (l *lexer) eof() bool  { return l.pos >= len(l.src) }
func (l *lexer) peek() byte { return l.src[l.pos] }
func (l *lexer) advance()   { l.pos++ }
func (l *lexer) peekOrZero() byte {
	if l.eof() {
		return 0
	}
	return l.src[l.pos]
}

type vector[T any] struct{ items []T }

func (v *vector[T]) Len() int   { return len(v.items) }
func (v *vector[T]) At(i int) T { return v.items[i] }
func (v *vector[T]) Front() T   { return v.items[0] }
func (v *vector[T]) Drop()      { v.items = v.items[1:] }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func use(...any) {}
