package endless

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// receives reports whether l has a select, or tests a receive for a closed channel.
func receives(c *report.Context, l *loop.Loop) bool {
	return !flow.Steady(c.Func, l) && flow.Contains(l.Body, func(s ast.Stmt) bool {
		switch s := s.(type) {
		case *ast.AssignStmt:
			e, ok := s.Rhs[0].(*ast.UnaryExpr)
			return ok && e.Op == token.ARROW && len(s.Lhs) == 2
		case *ast.CommClause:
			_, drops := s.Comm.(*ast.ExprStmt)
			return drops && !c.Terminates(s.Body)
		}
		return false
	})
}

// closedChannel finds an iteration that meets a closed channel and goes on to receive from it again, at once and for ever:
//
//	for {
//		select {
//		case <-ctx.Done():
//			log.Print("stopping")
//		}
//	}
func closedChannel(c *report.Context, l *flow.Loop) (f report.Finding, ok bool) {
	for _, p := range l.Iterations().Of(flow.Repeat) {
		closed := p.Last(l.Head(), func(s *flow.Step) bool { return s.Kind == flow.Receive })
		if closed == nil || !sameChannel(l, p, closed.X) || !settled(l, p, closed.Y) {
			continue
		}
		if p.Any(l.Head(), func(s *flow.Step) bool { return s != closed && mayBlock(l, s) }) {
			continue
		}
		ranOut := !closed.X.Roles.Has(role.Cancelled) && p.Holds(l.Not(l.Found(closed.Y))) && endsInput(l, closed) && nothingLeft(l, closed)
		if !ranOut && (!staysReady(c, closed) || leavesElsewhere(l, closed)) {
			continue
		}
		if len(l.Again(p).Of(flow.Repeat)) == 0 {
			continue // open = false, which the next iteration tests
		}
		// "if ok { … }" with nothing for the other case is a habit, and no sign that the channel is ever closed.
		expected := !ranOut || p.Any(closed, func(s *flow.Step) bool { return s.Kind == flow.Jump || s.Kind == flow.Call })
		// If another channel can still end the loop, it may be closed at about the same time.
		expected = expected && (ranOut || !endsByOther(l, closed))
		return report.Finding{
			Level: report.BugIf(expected), At: closed.At(),
			Message: "once this channel is closed, the loop receives from it again at once, and spins; " +
				"leave the loop, or set the channel to nil",
			Related: report.Path{}.At(closed.At(), "the channel is closed").Branches(closed, p).
				At(l.Syntax.Header(), "the next iteration finds it closed again"),
		}, true
	}
	return f, false
}

// endsInput reports whether the channel is expected to be closed while the loop runs: it is the function's
// input, or nothing else ends the loop. A field of a long-lived object may be tested only as a precaution.
func endsInput(l *flow.Loop, receive *flow.Step) bool {
	return receive.X.FieldName() == "" || len(normalEnds(l)) == 0
}

// nothingLeft reports whether the loop serves no other channel, apart from timers and those that end it.
// If it does, it may spin only for the short time in which it finishes with them.
func nothingLeft(l *flow.Loop, closed *flow.Step) bool {
	for s := range l.Iterations().Of(flow.Repeat).Steps(l.Head()) {
		if s.Node == closed.Node && s.Syntax != closed.Syntax && (s.Kind == flow.Send || s.Kind == flow.Receive && !flow.IsTimer(s.X)) {
			return false
		}
	}
	return true
}

// endsByOther reports whether another clause of the select ends the loop when its own channel is closed.
func endsByOther(l *flow.Loop, closed *flow.Step) bool {
	return slices.ContainsFunc(normalEnds(l), func(p *flow.Step) bool {
		other := p.Last(l.Head(), func(s *flow.Step) bool { return s.Kind == flow.Receive })
		return other != nil && other.Node == closed.Node && other.Syntax != closed.Syntax && p.Holds(l.Not(l.Found(other.Y)))
	})
}

// mayBlock reports whether the step could hold the loop up, or end its goroutine.
func mayBlock(l *flow.Loop, s *flow.Step) bool {
	if s.Kind == flow.Head {
		return s != l.Head()
	}
	return s.Waits() || s.Acts() && s.Node.Kind != loop.Join // the operands of a select only name channels
}

// sameChannel reports whether the iteration assigns nothing that the channel is had from.
func sameChannel(l *flow.Loop, p *flow.Step, channel *flow.Value) bool {
	if channel.Roles.Has(role.Cancelled) {
		channel = channel.Args[0]
	}
	return !channel.Search(func(v *flow.Value) (found, descend bool) {
		if v.Op != flow.Load {
			return v.Varies() && l.Fresh(v), l.Fresh(v) || v.Op != flow.Result
		}
		assigns := func(w *flow.Step) bool { return w.Touches(v.Args[0]) && !w.Maybe && w.X.Op != flow.Content }
		return p.Any(l.Head(), assigns) || !sameChannel(l, p, v.Args[0]), false
	})
}

// staysReady reports whether the step drops what it receives from a channel that is there to be closed.
func staysReady(c *report.Context, receive *flow.Step) bool {
	if receive.X.Roles.Has(role.Cancelled) {
		return true
	}
	e, ok := receive.Syntax.(*ast.UnaryExpr)
	if !ok || receive.Via != nil {
		return false
	}
	drops := flow.Contains(receive.Node.Stmt, func(s *ast.ExprStmt) bool { return s.X == e })
	return drops && isClosed(c, channelOf(c.Info, e.X))
}

// channelOf returns the variable or field that e names, or nil.
func channelOf(info *types.Info, e ast.Expr) types.Object {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return info.Uses[e]
	case *ast.SelectorExpr:
		return info.Uses[e.Sel]
	}
	return nil
}

// isClosed reports whether the variable or field holds a channel without data, which other code closes.
// If the function closes it itself, that is once the loop is over.
func isClosed(c *report.Context, channel types.Object) bool {
	if channel == nil || !isSignal(channel.Type()) {
		return false
	}
	for e := range c.Info.Types {
		call, ok := e.(*ast.CallExpr)
		if !ok || len(call.Args) != 1 || channelOf(c.Info, call.Args[0]) != channel {
			continue
		}
		builtin, ok := typeutil.Callee(c.Info, call).(*types.Builtin)
		if ok && builtin.Name() == "close" && !flow.Contains(c.Body, func(own *ast.CallExpr) bool { return own == call }) {
			return true
		}
	}
	return false
}

// isSignal reports whether t is a channel that carries no data.
func isSignal(t types.Type) bool {
	channel, ok := typeset.Core(t).(*types.Chan)
	if !ok {
		return false
	}
	empty, ok := typeset.Core(channel.Elem()).(*types.Struct)
	return ok && empty.NumFields() == 0 || typeset.All(channel.Elem(), types.IsBoolean)
}

// leavesElsewhere reports whether another test of the same channel, or of its context, ends the loop.
func leavesElsewhere(l *flow.Loop, receive *flow.Step) bool {
	for s := range l.Iterations().Of(flow.Leave).Steps(l.Head()) {
		if s.Kind == flow.Receive && s.Syntax != receive.Syntax && l.Describe(s.X) == l.Describe(receive.X) {
			return true
		}
		if s.Kind == flow.Test && s.X.Has(asksContext) {
			return true // for ctx.Err() == nil
		}
	}
	return false
}

// asksContext reports whether v is what a context's Err method returns.
func asksContext(v *flow.Value) bool {
	return v.Fn != nil && v.Fn.FullName() == "(context.Context).Err"
}

// expires reports whether the channel is that of a timer which was set before the loop, and fires only once.
func expires(c *report.Context, l *flow.Loop, channel *flow.Value) bool {
	timer := channel.Source()
	return timer.Roles.Has(role.Expires) && !l.Fresh(timer) && !flow.Calls(c.Info, l.Syntax.Body, role.Closes)
}
