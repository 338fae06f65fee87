// Package coll has containers and a cursor whose bodies the rule sees only through facts.
package coll

type Vector[T any] struct{ items []T }

func (v *Vector[T]) Len() int       { return len(v.items) }
func (v *Vector[T]) Get(i int) T    { return v.items[i] }
func (v *Vector[T]) Cut(i int) []T  { return v.items[:i] }
func (v *Vector[T]) Empty() bool    { return len(v.items) == 0 }
func (v *Vector[T]) Last() T        { return v.items[len(v.items)-1] }
func (v *Vector[T]) Drop()          { v.items = v.items[:len(v.items)-1] }
func (v *Vector[T]) Iter() *Iter[T] { return &Iter[T]{rest: v.items} }

type Iter[T any] struct {
	rest []T
	at   T
}

func (it *Iter[T]) Next() bool {
	if len(it.rest) == 0 {
		return false
	}
	it.at, it.rest = it.rest[0], it.rest[1:]
	return true
}

func (it *Iter[T]) Elem() T   { return it.at }
func (it *Iter[T]) Left() int { return len(it.rest) }

type Link struct {
	name string
	next *Link
}

func (l *Link) Next() *Link  { return l.next }
func (l *Link) Name() string { return l.name }

func (l *Link) SafeName() string {
	if l == nil {
		return ""
	}
	return l.name
}
