package order

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
)

// A drop is a path that takes an item from the cursor, and leaves by a limit.
type drop struct {
	*flow.Loop
	path, advance, limit *flow.Step
	cursor               *flow.Value
	marks                []*flow.Value // whatever depends on one of these comes from the item
}

func dropped(l *flow.Loop, p *flow.Step) (d drop, ok bool) {
	d = drop{Loop: l, path: p, limit: l.Exit(p)}
	if d.limit == nil || d.limit.ChecksError() || p.Fails() {
		return d, false
	}
	for s := range d.limit.Back(l.Head()) { // the first for its cursor: rows.Scan only reads what rows.Next has taken
		if cursor := d.advances(s); cursor != nil && (d.cursor == nil || cursor == d.cursor && l.Start(s) == l.Start(d.advance)) {
			d.advance, d.cursor = s, cursor
		}
	}
	if d.advance == nil || d.advance.Node == d.limit.Node {
		return d, false
	}
	if l.Start(d.advance) != l.Start(d.limit) && d.advance.Fn != nil && d.advance.Fn.Signature().Results().Len() < 2 {
		return d, false // for ; it.Valid() && n < most; it.Next(): the cursor stays at the item
	}
	d.marks = d.itemMarks()
	return d, d.isLimit() && !d.examined() && !d.noticed()
}

// advances returns the cursor or the channel from which the step takes an item, or nil.
func (d drop) advances(s *flow.Step) *flow.Value {
	switch {
	case s.Via != nil || s.Node == nil || s.Node.Stmt != d.Syntax.Stmt && d.Site(s.Node.Stmt).Loop != d.Syntax:
		return nil
	case s.Kind == flow.Receive && !flow.IsTimer(s.X):
		return s.X
	case s.Kind == flow.Call && s.Roles.Has(role.Advances):
		return s.Receiver()
	}
	return nil
}

func (d drop) itemMarks() (marks []*flow.Value) {
	switch {
	case d.advance.Kind == flow.Receive:
		return []*flow.Value{d.advance.Y}
	case !d.advance.Inline:
		return []*flow.Value{d.advance.X}
	}
	for _, w := range d.limit.Since(d.advance) { // the item is what stood at the cursor's position
		if w.Via == d.advance.Syntax && w.Kind == flow.Write && w.X.Behind(d.cursor) {
			marks = append(marks, w.Prev.Load(w.X), w.Y)
		}
	}
	return slices.DeleteFunc(marks, (*flow.Value).IsConstant)
}

func (d drop) fromItem(v *flow.Value) bool { return slices.ContainsFunc(d.marks, v.DependsOn) }

// isLimit reports whether the exit depends on the time, or on a count or a flag that the loop keeps, and not on the item.
func (d drop) isLimit() bool {
	if len(d.marks) == 0 || d.fromItem(d.limit.X) {
		return false
	}
	kept := false
	opaque := d.limit.X.Search(func(v *flow.Value) (found, descend bool) {
		switch {
		case v.Op == flow.Result && v.Roles.Has(role.Clock):
			kept = true
			return false, false
		case v.Op == flow.Load:
			kept = kept || d.Recurrence(v) && v.Args[0].Op != flow.Content
			return v.Args[0].Root().Op == flow.Element, false // it may be where the cursor has put the item
		}
		return false, true
	})
	return kept && !opaque
}

// examined reports whether the path has tested the item for more than being there, so that the exit may be the item's doing.
func (d drop) examined() bool {
	guards := d.Guards(d.path)
	return d.path.Any(d.advance, func(s *flow.Step) bool {
		if s.Kind != flow.Test || s == d.limit || s.Node == d.advance.Node || slices.Contains(guards, s) {
			return false // a test that would have ended the loop says only that the item is wanted
		}
		return d.fromItem(s.X) && !d.succeeds(s)
	})
}

// succeeds reports whether the test finds that the advance has given an item.
func (d drop) succeeds(test *flow.Step) bool {
	if err, _ := test.Compared(); err != nil {
		return !test.IsSet(err)
	}
	cond, item := test.X, d.marks[0]
	return cond == item || cond == d.Found(item) || cond.Op == flow.Part && cond.Args[0] == item
}

// uses reports whether s does something with the item.
func (d drop) uses(s *flow.Step) bool {
	switch {
	case s.Kind == flow.Test || s.Via == d.advance.Syntax || s.Roles.Has(role.Logs) && s.After(d.limit) && !d.Cycles(s.Node):
		return false
	case s.Kind == flow.Write && (s.How != 0 || d.isScratch(s.X)):
		return false // line := sc.Text() uses nothing yet
	case s.Kind == flow.Call && s.Receiver() == d.cursor:
		return len(s.Arguments()) > 0
	}
	return slices.ContainsFunc(s.Operands(), func(v *flow.Value) bool { return !v.IsError() && d.fromItem(v) })
}

// isScratch reports whether the place is a variable that gathers nothing from one iteration to the next.
func (d drop) isScratch(place *flow.Value) bool {
	if place.Op == flow.Variable && d.Local(place) == nil {
		return place.Obj == nil || place.Obj.Parent() != place.Obj.Pkg().Scope()
	}
	v := d.Local(place)
	return v != nil && (loop.Holds(d.Syntax.Stmt, v.Obj.Pos()) || !d.ReadAfter(d.Syntax, place))
}

// usedOtherwise reports whether an iteration that passes the limit goes on to use the item, so that the loop is not there to skip items.
func (d drop) usedOtherwise(paths flow.Paths) bool {
	return slices.ContainsFunc(paths.Of(flow.Repeat), func(p *flow.Step) bool {
		passed := p.Last(d.advance, func(s *flow.Step) bool { return s.Node == d.limit.Node })
		return passed != nil && p.Any(passed, d.uses)
	})
}

// noticed reports whether the path uses the item, or tells the caller that there is more.
func (d drop) noticed() bool {
	return d.path.Any(d.advance, func(s *flow.Step) bool {
		says := s.Kind == flow.Return || s.Kind == flow.Write && s.After(d.limit)
		return d.uses(s) || says && slices.Contains(s.Operands(), d.Constant(constant.MakeBool(true)))
	})
}

// counts reports whether each iteration that uses its item comes closer to the limit, so that the loop takes a batch of some size.
// With another limit the loop may have found all that it wanted, and then the caller has no use for the rest.
func (d drop) counts() bool {
	for v := range d.limit.X.Parts() {
		moves := func(p *flow.Step) bool { return p.Load(v.Args[0]).Seen() != v }
		if d.Recurrence(v) && v.Args[0].Op != flow.Content {
			if typeset.All(v.Type, types.IsBoolean) && d.limit.Node.Stmt != d.Syntax.Stmt {
				return false // a flag in the body marks a stage, and is no size
			}
			if d.advance.Kind == flow.Receive && d.limit.Load(v.Args[0]).Seen() != d.advance.Load(v.Args[0]).Seen() {
				return false // a message that has been counted may be all that was awaited
			}
			return d.Iterations().Of(flow.Repeat).Where(func(p *flow.Step) bool { return !p.Any(d.Head(), d.isSkip) }).All(moves)
		}
	}
	return true // a deadline
}

func (d drop) isSkip(s *flow.Step) bool {
	return s.Kind == flow.Jump && d.Site(s.Node.Stmt).Loop == d.Syntax
}

// cursorLivesOn reports whether the cursor can be advanced again, here or by the caller, before anything looks at the item or closes it.
func (d drop) cursorLivesOn() (lives, here bool) {
	if d.path.Any(nil, d.finishes) || d.path.Any(nil, d.closesLater) {
		return false, false // defer rows.Close()
	}
	for _, p := range d.Onward(flow.Paths{d.path}, nil) {
		for _, s := range p.Since(d.path) {
			if d.goesOn(s) {
				here = true
				break
			}
			if d.finishes(s) || d.looksAtItem(s) {
				return false, false
			}
		}
	}
	return here || d.isCallers(), here
}

// isCallers reports whether the cursor is reached from a parameter, or from a variable around the function.
func (d drop) isCallers() bool {
	owner := d.cursor.Owner()
	if owner == nil || owner.Obj == nil {
		return false
	}
	return d.cursor.Op == flow.Load || d.cursor.Op == flow.Address && d.cursor.Args[0].Root() != owner
}

// goesOn reports whether the step advances the cursor in the same way, or hands it to code that is not seen.
func (d drop) goesOn(s *flow.Step) bool {
	if s.Kind != flow.Call || d.advance.Kind != flow.Call {
		return false
	}
	return s.Receiver() == d.cursor && s.Fn == d.advance.Fn || s.Acts() && slices.Contains(s.Arguments(), d.cursor)
}

// finishes reports whether the step closes the cursor, puts the item back, or drains the channel.
func (d drop) finishes(s *flow.Step) bool {
	return s.Roles.Has(role.Closes) && s.Receiver() == d.cursor || s.Kind == flow.Receive && s.X == d.cursor && s.After(d.path)
}

// closesLater reports whether the step defers a function that closes the cursor.
func (d drop) closesLater(s *flow.Step) bool {
	if s.Kind != flow.Defer || s.Y == nil || s.Y.Op != flow.Closure {
		return false
	}
	return flow.Contains(s.Y.Syntax.(*ast.FuncLit).Body, func(call *ast.CallExpr) bool {
		method, ok := call.Fun.(*ast.SelectorExpr)
		return ok && flow.Calls(d.Info, call, role.Closes) && types.ExprString(method.X) == d.Describe(d.cursor)
	})
}

func (d drop) looksAtItem(s *flow.Step) bool {
	if s.Kind == flow.Call && s.Receiver() == d.cursor {
		results := s.Fn.Signature().Results()
		return !s.Roles.Has(role.Advances) && results.Len() > 0 && !flow.IsError(results.At(0).Type())
	}
	return d.uses(s)
}
