// Package probe is what generated functions call. Its source is copied into
// each generated module. It imports nothing, so that analysing it is cheap, and
// it keeps to the language of Go 1.21.
package probe

// MaxInt is the largest int, for cursors that wrap around.
const MaxInt = int(^uint(0) >> 1)

// Global is state that any function can reach.
var Global int

// An Event is one observable effect.
type Event struct {
	Tag   int
	Value any
}

// A World records effects in order, and is a repeatable source of values.
type World struct {
	Trace  []Event
	Kept   []func() int // called when the function has returned
	Held   []any        // pointers, followed when the function has returned
	State  uint64
	Faulty bool // whether the run has met the bug, which only a twin records
	hooks  []func()
	turn   chan bool // between the function and the goroutine that it has started
	pause  bool      // whether that goroutine has yet to pause
	ended  bool
	fault  any // its panic
}

// Log records a number.
func (w *World) Log(tag, v int) { w.Show(tag, v) }

// Show records a value with its type. Of one that can grow, or change later,
// it records a digest.
//
//go:noinline
func (w *World) Show(tag int, v any) {
	switch x := v.(type) {
	case []int:
		v = [...]int{len(x), At(x, 0), At(x, 1), At(x, len(x)-1)}
	case []byte:
		v = string(x)
	case string:
		v = [...]int{len(x)}
	case *Node:
		v = Node{Val: x.Value()}
	}
	w.Trace = append(w.Trace, Event{tag, v})
}

// Next records the call and returns a number from -1 to 4.
//
//go:noinline
func (w *World) Next() int {
	w.State = w.State*6364136223846793005 + 1442695040888963407
	v := int(w.State>>33%6) - 1
	w.Log(0, v)
	return v
}

// Get is Next with an argument that shows in the trace.
//
//go:noinline
func (w *World) Get(arg int) int {
	w.Log(-1, arg)
	return w.Next()
}

// More is true two times in three.
func (w *World) More() bool { return w.Next() > 0 }

// Float returns a small number or NaN.
//
//go:noinline
func (w *World) Float() float64 {
	v := float64(w.Next())
	if v < 0 {
		v = 0
		return v / v
	}
	return v
}

// A Failure is an error.
type Failure struct{}

func (*Failure) Error() string { return "failure" }

// Try fails one time in six. Its result is not an interface.
//
//go:noinline
func (w *World) Try() *Failure {
	if w.Next() < 0 {
		return &Failure{}
	}
	return nil
}

// Check fails one time in six.
//
//go:noinline
func (w *World) Check() error {
	if f := w.Try(); f != nil {
		return f
	}
	return nil
}

// Read returns a number and sometimes an error.
//
//go:noinline
func (w *World) Read() (int, error) { return w.Next(), w.Check() }

// Node returns a new node, or nil one time in three.
//
//go:noinline
func (w *World) Node() *Node {
	if v := w.Next(); v > 0 {
		return &Node{Val: v}
	}
	return nil
}

type secret int

// Secret returns a value of a type that other packages cannot name.
func (w *World) Secret() secret { return secret(w.Next()) }

// Keep stores a closure that reads a variable after the function has returned.
//
//go:noinline
func (w *World) Keep(f func() int) { w.Kept = append(w.Kept, f) }

// Hold stores a pointer that is followed after the function has returned.
//
//go:noinline
func (w *World) Hold(p any) { w.Held = append(w.Held, p) }

// Hook stores a closure for Poll to call. Only the first few are kept.
//
//go:noinline
func (w *World) Hook(f func()) {
	if len(w.hooks) < 4 {
		w.hooks = append(w.hooks, f)
	}
}

// Poll calls the hooks and then Next.
//
//go:noinline
func (w *World) Poll() int {
	for _, f := range w.hooks {
		f()
	}
	return w.Next()
}

// Each is an iterator whose progress shows in the trace.
func (w *World) Each(yield func(int) bool) {
	for i := 0; i < 3 && yield(w.Next()); i++ {
		w.Log(-2, i)
	}
}

// Any is Next as an interface.
func (w *World) Any() any { return w.Next() }

// Exec records a text in full, and fails one time in six.
//
//go:noinline
func (w *World) Exec(query string, arg int) error {
	w.Trace = append(w.Trace, Event{arg, query})
	return w.Check()
}

// Met records that a run has met the bug. It returns false, so as to fit into a condition.
func (w *World) Met() bool {
	w.Faulty = true
	return false
}

// Start runs f in a goroutine until that pauses or ends. It does nothing if one has been started.
func (w *World) Start(f func() (int, error)) {
	if w.turn != nil {
		return
	}
	w.turn, w.pause = make(chan bool), true
	go func() {
		defer func() {
			w.fault = recover()
			w.turn <- true
		}()
		v, err := f()
		w.Show(v, err != nil)
	}()
	w.ended = <-w.turn
}

// Pause lets the function that called Start go on, until it calls Finish. Only the first call pauses.
func (w *World) Pause() {
	if w.pause {
		w.pause = false
		w.turn <- false
		<-w.turn
	}
}

// Finish waits for the goroutine, and passes on its panic.
func (w *World) Finish() {
	if !w.ended {
		w.turn <- true
		<-w.turn
	}
	if w.fault != nil {
		panic(w.fault)
	}
}

// A Source hides its effects behind an interface.
type Source interface{ Poll() int }

// A Num is a named integer with methods.
type Num int

// Whole is another name for Num.
type Whole = Num

// Inc adds one.
func (n *Num) Inc() { *n++ }

// Int returns n.
func (n *Num) Int() int { return int(*n) }

// A Flag is a named boolean.
type Flag bool

// A Pair is a comparable struct.
type Pair struct{ A, B int }

// A Node is an element of a linked list.
type Node struct {
	Val  int
	Next *Node
}

// Value returns n.Val, or -1 for nil.
func (n *Node) Value() int {
	if n == nil {
		return -1
	}
	return n.Val
}

// A Cursor is a position in a slice.
type Cursor struct {
	Items    []int
	Pos, End int
}

// Len returns the number of items left.
func (c *Cursor) Len() int { return len(c.Items) - c.Pos }

// Peek returns the next item. It panics if there is none.
func (c *Cursor) Peek() int { return c.Items[c.Pos] }

// Skip passes over an item.
func (c *Cursor) Skip() { c.Pos++ }

// Pop returns the next item and passes over it.
func (c *Cursor) Pop() int {
	v := c.Peek()
	c.Skip()
	return v
}

// Next passes over an item, if there is one.
func (c *Cursor) Next() bool {
	if c.Len() <= 0 {
		return false
	}
	c.Skip()
	return true
}

// Item returns the item that Next has passed over.
func (c *Cursor) Item() int { return c.Items[c.Pos-1] }

// Walk is an iterator over the items, which rewinds the cursor when it is done.
func (c *Cursor) Walk(yield func(int) bool) {
	defer func() { c.Pos = 0 }()
	for i, v := range c.Items {
		if c.Pos = i + 1; !yield(v) {
			return
		}
	}
}

// Sum adds up the bytes of a text.
func Sum[S string | []byte](text S) (sum int) {
	for i := range len(text) {
		sum += int(text[i] & 3)
	}
	return sum
}

// Scribble changes a text, if it is a slice.
func Scribble(text any) {
	if b, ok := text.([]byte); ok && len(b) > 0 {
		b[0]++
	}
}

// Step adds by to *p and returns the sum.
func Step(p *int, by int) int {
	*p += by
	return *p
}

// At reads a cyclically. It has no effect and cannot panic.
func At(a []int, i int) int {
	if len(a) == 0 {
		return 0
	}
	return a[uint(i)%uint(len(a))]
}

// Odd has no effect and cannot panic.
func Odd(v int) bool { return v&1 == 1 }

// Less has no effect and cannot panic.
func Less[T ~int | ~float64](x, y T) bool { return x < y }

// Above reads Global.
func Above(v int) bool { return v > Global }

// Count looks like a predicate, but writes Global.
func Count(v int) bool {
	Global++
	return v > 0
}

// Bit returns 1 for true.
func Bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
