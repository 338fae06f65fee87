package dupcode

import (
	"cmp"
	"go/ast"
	"slices"

	"github.com/loopvet/loopvet/internal/cursor"
	"github.com/loopvet/loopvet/internal/effect"
	"github.com/loopvet/loopvet/internal/local"
	"github.com/loopvet/loopvet/internal/loop"
	"github.com/loopvet/loopvet/internal/report"
)

type nodeSet map[*loop.Node]bool

// A circuit is the paths of one round of a loop, and how each stands to the advance.
type circuit struct {
	*report.Context
	loop    *loop.Loop
	points  loop.Points
	all     []*loop.Node
	effects map[*loop.Node]effect.Set

	places   []effect.Loc // the cursor: what the exits read, and a round does not set up itself
	requests []*local.Var // what is handed to a call outside whose answer the exits read
	advances []*loop.Node // in source order

	returning  nodeSet // can come to the next round
	unadvanced nodeSet // can be reached without an advance
	advanced   nodeSet // can be reached after one
	hopeful    nodeSet // can still come to one
}

// newCircuit returns the circuit of l, or nil if it has no cursor.
func newCircuit(c *report.Context, l *loop.Loop) *circuit {
	exits := []ast.Node{l.Cond}
	if l.Cond == nil || c.Info.Types[l.Cond].Value != nil {
		exits = nil
		for _, g := range cursor.Guards(c.Func, l) {
			exits = append(exits, g.Cond)
		}
	}
	if len(exits) == 0 || len(c.Effects.Of(l.Cond).Writes) > 0 {
		return nil
	}
	r := &circuit{Context: c, loop: l, points: c.Graph().Loop(l), effects: map[*loop.Node]effect.Set{}}
	r.all = slices.Collect(cursor.Onward(c.Func, l, r.points.Head, func(*loop.Node) bool { return false }))
	for _, n := range r.all {
		r.effects[n] = r.effectsOf(n)
	}
	r.findCursor(exits)
	r.findAdvances()
	r.returning = r.leadingTo(r.points.Head.Preds, nil)
	return r
}

func (r *circuit) effectsOf(n *loop.Node) effect.Set {
	if e, ok := n.Syntax.(ast.Expr); ok && len(assignedBy(n)) > 0 {
		set := r.Effects.Of(r.inputs(n)...)
		set.Writes = append(set.Writes, effect.Write{Loc: r.Effects.Place(e), How: effect.Sets})
		return set
	}
	set := r.Effects.Of(r.inputs(n)...)
	switch s := n.Stmt.(type) {
	case *ast.SelectStmt:
		set.Flags |= effect.Outside
	case *ast.RangeStmt:
		if n.Kind == loop.Next {
			// An empty body leaves what asking for the next element does.
			set = r.Effects.Of(&ast.RangeStmt{X: s.X, Body: &ast.BlockStmt{}})
			set.Flags &^= effect.Varies // a search of a map finds the same in any order
		}
	}
	return set
}

// inputs returns the syntax that the outcome of n depends on.
func (r *circuit) inputs(n *loop.Node) []ast.Node {
	switch s := n.Stmt.(type) {
	case *ast.RangeStmt:
		if n.Kind != loop.Join {
			return []ast.Node{s.X}
		}
	case *ast.TypeSwitchStmt:
		return []ast.Node{s.Assign}
	case *ast.SwitchStmt:
		if n.Kind == loop.Case {
			return []ast.Node{n.Syntax, s.Tag}
		}
	case *ast.AssignStmt:
		return []ast.Node{s}
	}
	if n.Syntax == nil {
		return nil
	}
	return []ast.Node{n.Syntax}
}

// assignedBy returns the operands that n assigns to.
func assignedBy(n *loop.Node) []ast.Expr {
	e, _ := n.Syntax.(ast.Expr)
	switch s := n.Stmt.(type) {
	case *ast.IncDecStmt:
		return []ast.Expr{s.X}
	case *ast.AssignStmt:
		if e == nil {
			return s.Lhs
		}
		if slices.Contains(s.Lhs, e) {
			return []ast.Expr{e}
		}
	case *ast.RangeStmt:
		if e != nil && e != s.X {
			return []ast.Expr{e}
		}
	}
	return nil
}

// isFresh reports whether v carries nothing from one round to the next.
func (r *circuit) isFresh(v *local.Var) bool {
	return v != nil && (loop.Holds(r.loop.Body, v.Obj.Pos()) ||
		!v.Captured && !v.Addressed && loop.Changes(r.loop.Body, v) && !r.Graph().Read(v, r.points.Head))
}

// findCursor traces what the exits read back to what comes from the round before.
func (r *circuit) findCursor(exits []ast.Node) {
	var fresh []*local.Var
	add := func(n ast.Node, set effect.Set, asks bool) {
		for _, ref := range r.Vars.In(n) {
			if v := ref.Var; r.isFresh(v) && !slices.Contains(fresh, v) {
				fresh = append(fresh, v)
			} else if asks && !r.isFresh(v) {
				r.requests = append(r.requests, v)
			}
		}
		for _, read := range set.Reads {
			if !asks && read.Rooted() && !r.isFresh(r.Vars.Var(read.Var)) {
				r.places = append(r.places, read)
			}
		}
	}
	for _, exit := range exits {
		add(exit, r.Effects.Of(exit), false)
	}
	for i := 0; i < len(fresh); i++ {
		for _, ref := range fresh[i].In(r.loop.Stmt) {
			if n := r.Graph().At(ref.Node.Pos()); n != nil && ref.Changes() {
				for _, input := range r.inputs(n) {
					add(input, r.effects[n], r.effects[n].Has(effect.Outside))
				}
			}
		}
	}
}

func (r *circuit) isCursor(l effect.Loc) bool { return slices.ContainsFunc(r.places, l.Covers) }

func (r *circuit) isRequest(l effect.Loc) bool {
	return l.Var != nil && slices.Contains(r.requests, r.Vars.Var(l.Var))
}

func (r *circuit) isCaptured(l effect.Loc) bool {
	v := r.Vars.Var(l.Var)
	return v != nil && l.Direct() && v.Captured && !v.Stable()
}

func (r *circuit) findAdvances() {
	for _, n := range r.all {
		if n.Syntax != nil && (cursor.Change(r.effects[n], r.places...) != 0 ||
			slices.ContainsFunc(assignedBy(n), func(e ast.Expr) bool { return r.isRequest(r.Effects.Place(e)) })) {
			r.advances = append(r.advances, n)
		}
	}
	slices.SortFunc(r.advances, func(a, b *loop.Node) int { return cmp.Compare(a.Syntax.Pos(), b.Syntax.Pos()) })
}

// leadingTo returns the nodes of the round, or of within if that is not nil, from which a path comes to one of the ends.
func (r *circuit) leadingTo(ends []*loop.Node, within nodeSet) nodeSet {
	set := nodeSet{}
	for work := slices.Clone(ends); len(work) > 0; work = work[1:] {
		n := work[0]
		if _, inRound := r.effects[n]; !inRound || set[n] || within != nil && !within[n] || r.Stops(n) {
			continue
		}
		if set[n] = true; n != r.points.Head {
			work = append(work, n.Preds...)
		}
	}
	return set
}

// following returns the nodes of the round that a path from one of the starts comes to, without passing one of the stops.
func (r *circuit) following(starts []*loop.Node, stops nodeSet) nodeSet {
	set := nodeSet{}
	for work := slices.Clone(starts); len(work) > 0; work = work[1:] {
		n := work[0]
		if _, inRound := r.effects[n]; !inRound || set[n] || stops[n] {
			continue
		}
		set[n] = true
		for _, next := range n.Succs {
			if next != r.points.Head && !r.Stops(n) {
				work = append(work, next)
			}
		}
	}
	return set
}

// forks returns the edges at which a round that has not advanced gives up the chance to.
func (r *circuit) forks() []fork {
	advances := nodeSet{}
	for _, n := range r.advances {
		advances[n] = r.returning[n] // one that leaves the loop moves no later round
	}
	r.advances = slices.DeleteFunc(r.advances, func(n *loop.Node) bool { return !advances[n] })
	r.unadvanced = r.following([]*loop.Node{r.points.Head}, advances)
	r.advanced = r.following(r.advances, nil)
	r.hopeful = r.leadingTo(r.advances, nil)
	var forks []fork
	for _, n := range r.all {
		for edge, next := range n.Succs {
			if r.unadvanced[n] && r.hopeful[n] && !r.hopeful[next] && r.returning[next] && len(r.inputs(n)) > 0 {
				forks = append(forks, fork{n, edge})
			}
		}
	}
	return forks
}
