package endless

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/report"
)

// A clauseBreak is a break in a loop that leaves only a switch or a select.
type clauseBreak struct {
	c      *report.Context
	loop   *loop.Loop
	jump   *ast.BranchStmt
	choice ast.Stmt // the switch or select
	clause ast.Stmt
}

// clauseBreaks returns those of l that may be mistakes: they do nothing, or may follow the end of the input.
func clauseBreaks(c *report.Context, l *loop.Loop) (list []clauseBreak) {
	for s := range loop.Stmts(l.Body) {
		jump, ok := s.(*ast.BranchStmt)
		if !ok || jump.Tok != token.BREAK || c.Site(jump).Loop != l || !loop.Holds(l.Body, c.Target(jump).Pos()) {
			continue
		}
		b := clauseBreak{c: c, loop: l, jump: jump, choice: c.Target(jump), clause: jump}
		for c.Site(c.Site(b.clause).Parent).Parent != b.choice {
			b.clause = c.Site(b.clause).Parent
		}
		namesEOF := func(id *ast.Ident) bool { return id.Name == "EOF" }
		if b.idle() || b.inSelect() || flow.Contains(b.clause, namesEOF) {
			list = append(list, b)
		}
	}
	return list
}

func hasClauseBreak(c *report.Context, l *loop.Loop) bool { return len(clauseBreaks(c, l)) > 0 }

// lostBreak finds a break that was meant to end the loop:
//
//	for {
//		select {
//		case <-done:
//			break
//		}
//	}
func lostBreak(c *report.Context, l *flow.Loop) (f report.Finding, ok bool) {
	for _, b := range clauseBreaks(c, l.Syntax) {
		p, at := b.path(l)
		switch {
		case p == nil, b.filler() && b.waitsForOwn():
		case b.followsEnd(l, p, at):
			return b.finding(report.Bugs), true
		case !b.idle() || b.habit() || b.accepts():
		case b.needed(l):
			return b.finding(report.Bugs), true
		case !ok && (!b.filler() || b.labelled()):
			f, ok = b.finding(report.Strict), true
		}
	}
	return f, ok
}

// path returns an iteration that takes the break and goes on, and the break's step on it; or nil.
func (b clauseBreak) path(l *flow.Loop) (p, at *flow.Step) {
	for _, p := range l.Iterations() {
		if p.Kind != flow.Repeat && (p.Kind != flow.Abandon || !isLast(b.c, b.choice, b.loop.Body)) {
			continue
		}
		at := p.Last(l.Head(), func(s *flow.Step) bool { return s.Syntax == b.jump })
		if at != nil && !b.recorded(l, at) {
			return p, at
		}
	}
	return nil, nil
}

// recorded reports whether the clause changes something that an exit of the loop tests, as in "done = true; break".
func (b clauseBreak) recorded(l *flow.Loop, at *flow.Step) bool {
	written := func(v *flow.Value) bool {
		return v.Op == flow.Load && v.Args[0].Op != flow.Element && at.Any(l.Head(), func(w *flow.Step) bool {
			return w.Touches(v.Args[0]) && !w.Maybe && w.X.Op != flow.Content && loop.Holds(b.clause, w.At().Pos())
		})
	}
	return slices.ContainsFunc(l.Iterations().Of(flow.Leave), func(p *flow.Step) bool {
		exit := l.Exit(p)
		return exit != nil && !p.Fails() && exit.X.Has(written)
	})
}

// followsEnd reports whether the break is the answer to something that cannot be undone,
// such as a cancellation, a closed channel or io.EOF, and that the loop then meets again.
func (b clauseBreak) followsEnd(l *flow.Loop, p, at *flow.Step) bool {
	cause := at.Last(l.Head(), isChoice)
	if cause == nil {
		return false
	}
	if err := foundEOF(cause); err != nil {
		// A pause means that the loop waits for a file to grow.
		return l.Advances(cause, err.Source()) && settled(l, p, err.Source()) && !p.Any(cause, (*flow.Step).Waits)
	}
	receive := at.Last(l.Head(), func(s *flow.Step) bool { return s.Kind == flow.Receive })
	switch {
	case receive == nil || !sameChannel(l, p, receive.X):
		return false
	case cause.X == l.Not(l.Found(receive.Y)):
		return settled(l, p, receive.Y) && endsInput(l, receive)
	case !b.idle() || receive.Node.Stmt != b.choice:
		return false
	case expires(b.c, l, receive.X):
		return true
	}
	return staysReady(b.c, receive) && !leavesElsewhere(l, receive)
}

// needed reports whether the code makes no sense unless the idle break ends the loop.
func (b clauseBreak) needed(l *flow.Loop) bool {
	site := b.c.Site(b.jump)
	if site.Parent != b.clause && (b.inSelect() || len(site.List) == 1) {
		return true // if last { break }, where both branches go on in the same way
	}
	if b.sealed() && b.isFollowed() {
		return true // the code after the loop can never run
	}
	if !b.awaitsSignal(l) || !l.Iterations().Complete() {
		return false
	}
	if len(normalEnds(l)) == 0 {
		return true // the loop can only fail
	}
	// No clause ends the loop, and the signal competes with work. Without such work, the loop may count signals.
	var ends, works bool
	for _, p := range l.Iterations() {
		chosen := p.Last(l.Head(), func(s *flow.Step) bool { return s.Kind == flow.Select && s.Node.Stmt == b.choice })
		if chosen != nil && chosen.Syntax != b.clause {
			ends = ends || p.Kind == flow.Leave && !p.Fails()
			works = works || p.Kind == flow.Repeat && p.Any(chosen, func(s *flow.Step) bool { return s.Kind == flow.Send || s.Acts() })
		}
	}
	return works && !ends
}

// isFollowed reports whether the function has code that would run after the loop.
func (b clauseBreak) isFollowed() bool {
	for n := range loop.Reach(b.c.Graph().Loop(b.loop).After, func(*loop.Node, int) bool { return true }) {
		if n.Syntax != nil {
			return true
		}
	}
	return false
}

// sealed reports whether only a return can leave the loop.
func (b clauseBreak) sealed() bool {
	for s := range b.c.Escapes(b.loop.Body) {
		if jump, ok := s.(*ast.BranchStmt); ok && !slices.Contains(b.loop.Continues, jump) {
			return false
		}
	}
	return b.loop.Cond == nil && b.loop.Range == nil
}

// awaitsSignal reports whether the clause receives from a channel other than a timer and drops the value,
// in a select that ends the iteration. Before further work, such a clause only wakes the loop up.
func (b clauseBreak) awaitsSignal(l *flow.Loop) bool {
	clause, ok := b.clause.(*ast.CommClause)
	if !ok || !isLast(b.c, b.choice, b.loop.Body) {
		return false
	}
	s, ok := clause.Comm.(*ast.ExprStmt)
	return ok && !flow.IsTimer(l.Head().Eval(ast.Unparen(s.X).(*ast.UnaryExpr).X))
}

// waitsForOwn reports whether the clause receives from a channel that the iteration has made, and that so speaks of it alone.
func (b clauseBreak) waitsForOwn() bool {
	clause, ok := b.clause.(*ast.CommClause)
	return ok && clause.Comm != nil && slices.ContainsFunc(b.c.Vars.In(clause.Comm), func(ref local.Ref) bool {
		made, ok := ref.Var.Init.(*ast.CallExpr)
		return ok && b.c.Info.Types[made.Fun].IsBuiltin() && loop.Holds(b.loop.Body, made.Pos())
	})
}

// labelled reports whether another clause breaks out of the loop, so that the author knows of labels and may have forgotten one.
func (b clauseBreak) labelled() bool {
	return slices.ContainsFunc(b.loop.Breaks, func(jump *ast.BranchStmt) bool { return loop.Holds(b.choice, jump.Pos()) })
}

func (b clauseBreak) inSelect() bool {
	_, ok := b.choice.(*ast.SelectStmt)
	return ok
}

// idle reports whether the break stands where its clause would have ended anyway.
func (b clauseBreak) idle() bool { return isLast(b.c, b.jump, b.clause) }

// filler reports whether the break is all that its clause holds, and so may only say "do nothing".
func (b clauseBreak) filler() bool {
	return b.c.Site(b.jump).Parent == b.clause && b.c.Site(b.jump).Index == 0
}

// habit reports whether the break closes its clause as in C, like most other clauses that run to their end.
func (b clauseBreak) habit() bool {
	lead, breaks := 0, 0
	for _, clause := range b.c.Site(b.clause).List {
		body := statements(clause)
		if len(body) == 0 {
			lead--
		} else if jump, ok := body[len(body)-1].(*ast.BranchStmt); ok && b.c.Target(jump) == b.choice {
			lead, breaks = lead+1, breaks+1
		} else if !b.c.Terminates(body) {
			lead--
		}
	}
	return lead > 0 && (breaks > 1 || !b.filler()) && b.c.Site(b.jump).Parent == b.clause
}

func statements(clause ast.Stmt) []ast.Stmt {
	if comm, ok := clause.(*ast.CommClause); ok {
		return comm.Body
	}
	return clause.(*ast.CaseClause).Body
}

// isLast reports whether nothing in outer follows s. No loop lies between the two.
func isLast(c *report.Context, s, outer ast.Stmt) bool {
	for ; s != outer; s = c.Site(s).Parent {
		switch s.(type) {
		case *ast.CaseClause, *ast.CommClause:
		default:
			if site := c.Site(s); site.Index < len(site.List)-1 {
				return false
			}
		}
	}
	return true
}

func (b clauseBreak) finding(level report.Level) report.Finding {
	kind := "switch"
	if b.inSelect() {
		kind = "select"
	}
	f := report.Finding{
		Level: level, At: b.jump,
		Message: fmt.Sprintf("this break leaves only the %s, and the loop goes on; break a label, or return", kind),
		Related: report.Path{}.At(b.clause, "this clause is chosen").At(b.jump, "the %s is left", kind).
			At(b.loop.Header(), "the next iteration begins"),
	}
	if level == report.Bugs && b.jump.Label == nil {
		f.Fix = b.repair()
	}
	return f
}

// accepts reports whether another clause of the switch skips the item with a continue. The break then says "go on with it".
func (b clauseBreak) accepts() bool {
	return !b.inSelect() && !isLast(b.c, b.choice, b.loop.Body) &&
		slices.ContainsFunc(b.loop.Continues, func(jump *ast.BranchStmt) bool { return loop.Holds(b.choice, jump.Pos()) })
}
