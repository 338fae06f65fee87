// Package pool keeps, or only calls, what it is given. The rule sees which through facts.
package pool

type Stack[T any] struct{ items []T }

func (s *Stack[T]) Put(v T) { s.items = append(s.items, v) }

type Group struct{ done chan struct{} }

func (g *Group) Spawn(f func()) { g.spawn(func() { f(); g.done <- struct{}{} }) }

func (g *Group) spawn(f func()) { go f() }

func (g *Group) Run(f func()) {
	g.Spawn(f)
	<-g.done
}

type Task struct{ Name *string }

func NewTask(name *string) *Task { return &Task{Name: name} }

type Log struct{ lines []string }

func (l *Log) Add(line *string) { l.lines = append(l.lines, *line) }

func (g *Group) Idle() <-chan struct{} { return g.done }

func (s *Stack[T]) Offer(v T) bool {
	if len(s.items) > 9 {
		return false
	}
	s.Put(v)
	return true
}
