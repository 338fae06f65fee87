package captured

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/edit"
)

// variable finds a pointer to a variable, or a closure that reads one, which every iteration assigns.
func (e escape) variable(v *flow.Value) (hazard, bool) {
	for _, place := range append(e.pointedTo(v), e.sharedWith(v)...) {
		w := e.path.Last(e.Head(), func(w *flow.Step) bool { return e.overwrites(w, place, v.Op == flow.Closure) })
		if w == nil || v.Op == flow.Address && e.isOwner(v, w) {
			continue
		}
		name := e.Describe(place)
		h := hazard{overwrite: w, name: name}
		h.message = fmt.Sprintf("all iterations share %s, so %s sees what later ones put there; give each iteration its own", name, e.holder())
		if v.Op == flow.Closure { // through a pointer, the copy could be written, or compared
			h.repair = func() *edit.Change { return e.copyFirst(place, w) }
		}
		return h, true
	}
	return hazard{}, false
}

// pointedTo returns the place that v points to, if all iterations share it.
func (e escape) pointedTo(v *flow.Value) []*flow.Value {
	if v.Op != flow.Address || typeset.HoldsLock(v.Args[0].Type) {
		return nil
	}
	place := v.Args[0]
	switch variable := e.Local(place); {
	case variable != nil && !outlasts(e.c, e.Syntax, variable), !e.isFixed(place):
		return nil
	}
	return []*flow.Value{place}
}

// isOwner reports whether the pointer v is a link to a common owner, of which the write w only keeps a field up to date.
func (e escape) isOwner(v *flow.Value, w *flow.Step) bool {
	if v.Args[0].Inside(w.X) || w.How != 0 {
		return false
	}
	return !e.isWhole(v) || e.kind == assigned && e.Local(e.step.X) == nil // line{file: f}, or parent.left = node
}

// isWhole reports whether v is the escaping value itself, or an element that is appended.
func (e escape) isWhole(v *flow.Value) bool {
	return v == e.value || e.value.Op == flow.Joined && slices.Contains(elements(e.value.Args[1]), v)
}

// overwrites reports whether the step gives the place this iteration's own value.
func (e escape) overwrites(w *flow.Step, place *flow.Value, closure bool) bool {
	if w.Kind == flow.Write && w.How != 0 {
		return e.step.After(w) && e.fills(w, place)
	}
	if w.Kind != flow.Write || !place.Inside(e.seen(w.X)) && !e.seen(w.X).Inside(place) {
		return false
	}
	old := w.Prev.Load(w.X)
	switch {
	case e.isInduction(w), closure && e.kind == started && e.Plus(old, e.Number(1)) == w.Y:
		return true
	case w.Y.Search(func(v *flow.Value) (found, descend bool) { return v == old, v.Op != flow.Result }):
		return false // a total, or a list, is shared on purpose
	case e.initialises(w):
		return false
	case !w.Y.IsConstant() && e.path.IsZero(w.Y) && !w.Y.IsError():
		return false // p.size = size; keep(p); if p.size != 0 { break }
	}
	made := w.Y.Op == flow.Made || w.Y.Op == flow.Address && !isOuter(e.Loop, w.Y)
	return e.step.After(w) && (made || !e.Invariant(e.path, w.Y, nil))
}

// seen returns the place as it is if no unseen call has replaced the pointer that leads to it.
func (e escape) seen(place *flow.Value) *flow.Value {
	switch place.Op {
	case flow.Field:
		return cmp.Or(e.FieldOf(e.seen(place.Args[0]), place.Name), place)
	case flow.Target:
		return e.Target(place.Args[0].Seen())
	}
	return place
}

// initialises reports whether the write is made where something is nil that the iteration then sets: if client == nil { client = dial() }.
func (e escape) initialises(w *flow.Step) bool {
	return w.Any(e.Head(), func(test *flow.Step) bool {
		if test.Kind != flow.Test || test.X.Op != flow.Equal || !slices.ContainsFunc(test.X.Args, func(v *flow.Value) bool { return v.Op == flow.Zero }) {
			return false
		}
		return slices.ContainsFunc(test.X.Args, func(v *flow.Value) bool {
			return e.Recurrence(v) && !v.IsError() && !e.path.IsZero(e.path.Load(v.Args[0]).Seen())
		})
	})
}

// fills reports whether the write is made by a call that gets the address of the place, or of a part of it.
func (e escape) fills(w *flow.Step, place *flow.Value) bool {
	call := w.Last(nil, func(s *flow.Step) bool { return s.Kind == flow.Call })
	if call == nil || call.X != w.Y || w.How&effect.Steps != 0 || call.Roles.Has(role.Waits) || typeset.HoldsLock(place.Type) {
		return false
	}
	if w.Maybe && !call.Roles.Has(role.Advances|role.Fills) && !e.Entry().Load(place).Seen().IsZero() {
		return false // matches(filter, &event): what has a value already is most often passed to be read
	}
	args := call.Arguments()
	if i := slices.Index(args, e.Address(place)); e.Effects.Passed(call.Fn, i).Has(effect.Stored | effect.Started | effect.Returned) {
		return false // newWorker(&total) keeps the pointer, and does not fill it
	}
	if !w.Maybe && len(args) > 0 && w.How == effect.Sets && !call.Unseen || call.Roles.Has(role.Unmarshals) {
		args = call.Args // v.Parse(line). A method that acts on the outside, as store.Put does, serves all iterations
	}
	return slices.ContainsFunc(args, func(arg *flow.Value) bool {
		base, start := e.origin(arg)
		if base.Op != flow.Address || !e.Invariant(e.path, start, nil) {
			return false
		}
		given := base.Args[0]
		return w.X.Behind(base) && given.Inside(place) || place.Inside(given) && w.Touches(place) && !w.Maybe
	})
}

// isInduction reports whether the write is to a variable that decides when the loop ends.
func (e escape) isInduction(w *flow.Step) bool {
	v := e.Head().Load(w.X)
	if !e.Recurrence(v) || w.Y.IsConstant() {
		return false
	}
	return slices.ContainsFunc(e.Guards(e.path), func(guard *flow.Step) bool {
		return guard.Node.Stmt == e.Syntax.Stmt && guard.X.DependsOn(v)
	})
}
