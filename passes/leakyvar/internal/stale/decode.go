package stale

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// decodes reports whether l gives a decoder something that is declared outside its body.
func decodes(c *report.Context, l *loop.Loop) bool {
	return flow.Contains(l.Stmt, func(call *ast.CallExpr) bool {
		for i, arg := range call.Args {
			root := effect.Root(arg)
			if root == nil || c.Vars.Named(root) == nil || loop.Holds(l.Body, c.Vars.Named(root).Obj.Pos()) {
				continue
			}
			fn, _ := typeutil.Callee(c.Info, call).(*types.Func)
			if c.Effects.Passed(fn, i).Has(effect.Decoded) {
				return true
			}
		}
		return false
	})
}

// checkDecode finds one target for many records. A decoder leaves alone what a record omits:
//
//	var r record
//	for dec.Decode(&r) == nil {
//		all = append(all, r)
//	}
func checkDecode(c *report.Context, l *flow.Loop) {
	reported := map[ast.Node]bool{}
	for _, p := range l.Iterations().Of(flow.Repeat) {
		for call := range p.Back(l.Head()) {
			target := decodeTarget(l, call)
			if target == nil || reported[call.At()] || nestedLoop(l, call) != nil {
				continue
			}
			d := decoding{l, call, p, target}
			if !d.carried() {
				continue
			}
			if use := d.use(); use != nil {
				reported[call.At()] = true
				c.Report(d.finding(use))
			}
		}
	}
}

// decodeTarget returns the struct, map or slice that the step decodes into, or nil.
func decodeTarget(l *flow.Loop, s *flow.Step) *flow.Value {
	if s.Kind != flow.Call || s.Inline {
		return nil
	}
	for i, arg := range s.Arguments() {
		if arg = arg.Seen(); l.Effects.Passed(s.Fn, i).Has(effect.Decoded) && arg.Op == flow.Address && merges(arg.Args[0].Type) {
			return arg.Args[0]
		}
	}
	return nil
}

// merges reports whether decoding into a t keeps what the record does not mention.
func merges(t types.Type) bool {
	if t == nil {
		return false
	}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if role.Of(method.Obj().(*types.Func)).Has(role.Unmarshals) {
			return false
		}
	}
	switch core := typeset.Core(t).(type) {
	case *types.Struct:
		return core.NumFields() > 0
	case *types.Map, *types.Slice:
		return true
	case nil:
		_, generic := types.Unalias(t).(*types.TypeParam)
		return generic
	}
	return false
}

// A decoding is a call that decodes into the target, on a path that repeats.
type decoding struct {
	*flow.Loop
	call, path *flow.Step
	target     *flow.Value
}

// carried reports whether the target goes from one iteration to the next as it is.
func (d decoding) carried() bool {
	if !d.sameTarget() || d.selected() || d.sameRecord() {
		return false
	}
	return !d.path.Any(d.Head(), func(s *flow.Step) bool {
		if s.Kind == flow.Call && s.X != nil && s.X.Name == "clear" {
			return s.Args[0] == s.Load(d.target) || s.Args[0].Op == flow.Load && s.Args[0].Args[0].Inside(d.target)
		}
		if !s.Touches(d.target) || s.Y == d.call.X {
			return false
		}
		return !s.Maybe || s.X.Op == flow.Content && s.Y.Op == flow.Result && s.Y.Roles.Has(role.Closes) // r = record{}, or r.Reset()
	})
}

// sameTarget reports whether all iterations decode into one place, and not each into its own, such as &items[i].
func (d decoding) sameTarget() bool {
	root := d.target.Root()
	switch {
	case root.Op == flow.Variable && root.Obj == nil:
		return !loop.Holds(d.Syntax.Stmt, root.Syntax.Pos()) && loop.Holds(d.Body, root.Syntax.Pos())
	case root.Op == flow.Variable:
		return d.Local(root) != nil && !loop.Holds(d.Syntax.Body, root.Obj.Pos())
	}
	return d.target.Op == flow.Field && root.Owner() != nil && d.Vars.Var(root.Owner().Obj) != nil && !d.Moves(root)
}

// sameRecord reports whether each iteration decodes the same input, as a benchmark does.
func (d decoding) sameRecord() bool {
	if d.call.Receiver() != nil || len(d.call.Args) < 2 {
		return false
	}
	input := d.call.Args[0].Seen()
	return !input.Has(func(v *flow.Value) bool { return d.Recurrence(v) || v.Varies() && d.Fresh(v) })
}

// selected reports whether only the item with a given key is decoded, of which there is most often one.
func (d decoding) selected() bool {
	return d.call.Any(d.Head(), func(s *flow.Step) bool { return d.Matches(s) && s.X.Op == flow.Equal && d.Syntax.Range != nil })
}

// use returns the code that hands on something which an earlier record may have set, or nil.
func (d decoding) use() ast.Node {
	if _, slice := typeset.Core(d.target.Type).(*types.Slice); slice {
		return d.keptSlice()
	}
	if v := d.Local(d.target); v != nil && v.Captured {
		for _, ref := range d.Mentions(d.target) {
			pos := ref.Node.Pos()
			if pos > d.call.At().End() && flow.Contains(d.Syntax.Body, func(lit *ast.FuncLit) bool { return loop.Holds(lit, pos) }) {
				return ref.Node
			}
		}
	}
	guards := d.Guards(d.path)
	for _, s := range d.path.Since(d.call) {
		switch {
		case slices.ContainsFunc(guards, func(guard *flow.Step) bool { return guard.Node.Stmt == s.Node.Stmt }):
			// A poll only looks at its state, and an assertion would show what is left over.
		case s.Roles.Has(role.Logs) && !s.Roles.Has(role.Prints):
			// Layers of settings are merged on purpose, and may be shown on the way.
		case s.Kind == flow.Write && s.How != 0:
			// The call that makes the change has been looked at.
		case slices.ContainsFunc(s.Operands(), func(v *flow.Value) bool { return v.Search(d.leftOver) }):
			return s.At()
		}
	}
	return nil
}

// keptSlice returns the code that stores or sends the target, a slice whose elements the decoder uses again; or nil.
func (d decoding) keptSlice() ast.Node {
	slice := func(v *flow.Value) bool { return v.Op == flow.Load && v.Args[0] == d.target }
	for _, s := range d.path.Since(d.call) {
		kept := s.Y
		if s.Kind == flow.Write && s.How == 0 && s.Y.Op == flow.Joined && s.Y.Args[1].Op == flow.Made {
			kept = s.Y.Args[1]
		} else if s.Kind != flow.Send {
			continue
		}
		if slices.ContainsFunc(slices.Collect(kept.Held()), slice) {
			return s.At()
		}
	}
	return nil
}

// leftOver finds a value that is read from the target, and that a record may omit.
func (d decoding) leftOver(v *flow.Value) (found, descend bool) {
	if v.Op == flow.Address && v.Args[0] == d.target {
		return !d.ReadAfter(d.Syntax, d.target), false // handle(&r)
	}
	if v.Op != flow.Load || !v.Args[0].Inside(d.target) || v.From == nil || !v.From.After(d.call) {
		return false, v != d.call.X
	}
	return !d.path.IsZero(v) && d.optional(v.Args[0]), false
}

func (d decoding) finding(use ast.Node) report.Finding {
	name := d.Describe(d.target)
	if _, slice := typeset.Core(d.target.Type).(*types.Slice); slice {
		return report.Finding{
			Level: report.Bugs, Loop: d.Syntax, At: d.call.At(),
			Message: fmt.Sprintf("each record is decoded into the elements of %s, which are still in use; declare it inside the loop", name),
			Related: report.Path{}.At(use, "%s is handed on", name).At(d.call.At(), "the next record overwrites its elements"),
		}
	}
	return report.Finding{
		Level: report.BugIf(d.expectsOmission()), Loop: d.Syntax, At: d.call.At(),
		Message: fmt.Sprintf("%s keeps what earlier records have put in it, where this one leaves something out; declare it inside the loop", name),
		Related: report.Path{}.At(d.call.At(), "a record sets a field of %s", name).
			At(d.call.At(), "the next record omits that field, and it stays").At(use, "the old value is used"),
	}
}
