package index

import (
	"fmt"
	"go/ast"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// tail returns the s[k:] that x is, or is a name for; or nil.
func tail(c *report.Context, x ast.Expr) *ast.SliceExpr {
	if v := c.Vars.Named(x); v != nil && v.Stable() && v.Init != nil {
		x = v.Init
	}
	if cut, ok := ast.Unparen(x).(*ast.SliceExpr); ok && cut.Low != nil {
		return cut
	}
	return nil
}

// A relative is a position that counts from the start of a part of a sequence.
type relative struct {
	*flow.Loop
	position *flow.Value
	part     *flow.Value // a Cut
	offset   *flow.Value // where the part starts in what it is cut from
}

// shift returns what the step adds to the position, when it uses that on the sequence, counted from
// where the part starts. A step that means the element at the position has the shift 0.
func (r relative) shift(s *flow.Step) *flow.Value {
	if s.Kind != flow.Index && s.Kind != flow.Slice || !r.isWhole(s.X.Base()) {
		return nil
	}
	if s.X.Op == flow.Cut && s.X.Args[2] == r.part.Args[1] {
		return nil // front, back := s[:n], s[n:] lie side by side
	}
	indices := []*flow.Value{s.Y}
	if s.Kind == flow.Slice {
		indices = s.Args[:2]
	}
	for _, i := range indices {
		if rest := r.without(i); rest != nil {
			if s.X.Op == flow.Cut {
				rest = r.Plus(rest, s.X.Args[1])
			}
			return r.Minus(rest, r.part.Args[1])
		}
	}
	return nil
}

// isWhole reports whether v is what the part is cut from, or is read from the same place, which the loop is not seen to write.
func (r relative) isWhole(v *flow.Value) bool {
	whole := r.part.Base()
	return v == whole || v.Op == flow.Load && whole.Op == flow.Load && v.Args[0] == whole.Args[0] && v.From != nil && v.From.Maybe
}

// without returns the sum v less the position, which may have been converted; or nil if that is no term of v.
func (r relative) without(v *flow.Value) *flow.Value {
	for t, times := range v.Terms() {
		converted := t.Op == flow.Apply && len(t.Args) == 1 && t.Args[0] == r.position && t.Name == t.Type.String()
		if times == 1 && (t == r.position || converted) {
			return r.Minus(v, t)
		}
	}
	return nil
}

// lacksOffset reports whether the step uses the position on the sequence as if the part started at 0.
func (r relative) lacksOffset(s *flow.Step) bool {
	shift := r.shift(s)
	if shift == nil || s.IsZero(r.offset) {
		return false
	}
	added := r.Plus(shift, r.offset)
	if r.offset.IsConstant() { // s[k+1] may then be the element, or one near it
		return added.IsZero() && (s.Kind == flow.Index || r.without(s.Args[0]) == nil)
	}
	return added.IsConstant() && !shift.IsConstant()
}

// checkKey finds the key of a range over a part of a sequence that is used on the whole:
//
//	for k := range s[1:] {
//		s[k]++ // the elements from s[0], and not from s[1]
//	}
func checkKey(c *report.Context, l *flow.Loop) {
	operand, position := l.Ranged(l.Syntax.Range)
	r := relative{l, l.Head().Load(position), l.Head().Load(operand), l.Entry().Eval(tail(c, l.Syntax.Range.X).Low)}
	if r.part.Op != flow.Cut {
		return
	}
	steps := flow.Paths(slices.Collect(l.Iterations().Steps(l.Head())))
	if slices.ContainsFunc(steps, r.isMeant) {
		return
	}
	wrong := steps.Where(r.lacksOffset)
	keeps := func(w *flow.Step) bool {
		return w.Kind == flow.Write && w.Y == r.position && w.Node.Stmt != l.Syntax.Stmt
	}
	if len(wrong) == 0 && slices.ContainsFunc(steps, keeps) { // at = k
		hits := slices.Concat(l.Iterations(), l.Following()).Of(flow.Leave).Where(func(p *flow.Step) bool { return p.Returned() == nil })
		for s := range l.Onward(hits, l.Graph().Loop(l.Syntax).Head).Steps(l.Head()) {
			if r.lacksOffset(s) {
				wrong = append(wrong, s)
			}
		}
	}
	if len(wrong) == 0 {
		return
	}
	c.Report(report.Finding{
		Level: report.Bugs, Loop: l.Syntax, At: wrong[0].At(),
		Message: fmt.Sprintf("%s counts from the start of %s, so this is another element; add the offset",
			edit.Brief(l.Syntax.Range.Key), edit.Brief(l.Syntax.Range.X)),
		Related: report.Path{}.At(l.Syntax.Header(), "the key starts at 0, whatever the slice starts at").
			At(wrong[0].At(), "it is used on the whole sequence"),
	})
}

// isMeant reports whether the step shows that the author wants two different elements.
func (r relative) isMeant(s *flow.Step) bool {
	if s.Kind == flow.Index && s.Y == r.Plus(r.position, r.offset) {
		return true // s[k] and s[k+1]
	}
	if shift := r.shift(s); s.Kind == flow.Index && shift != nil && shift.IsZero() {
		return true // s[k] and rest[k]
	}
	at := r.Plus(r.position, r.part.Args[1])
	isItem, isOther := elementAt(at), elementAt(r.Minus(at, r.offset))
	if s.Kind == flow.Write && s.How == 0 && isOther(s.X) && s.Y.Op == flow.Load && isItem(s.Y.Args[0]) {
		return true // s[k] = v moves the elements down
	}
	if r.Syntax.Range.Value == nil || r.Vars.Named(r.Syntax.Range.Value) == nil {
		return false
	}
	operands := s.Operands()
	if s.Kind == flow.Write && s.X.Op == flow.Element {
		operands = append(operands, s.X.Args[1])
	}
	reads := func(is func(*flow.Value) bool) bool {
		return slices.ContainsFunc(operands, func(v *flow.Value) bool {
			return v.Has(func(part *flow.Value) bool { return is(part) && r.isWhole(part.Args[0]) })
		})
	}
	return reads(isOther) && (r.offset.IsConstant() || reads(isItem)) // s[k] is the element before v, or is compared with it
}

func searchesTail(c *report.Context, call *ast.CallExpr) bool {
	if len(call.Args) == 0 || tail(c, call.Args[0]) == nil {
		return false
	}
	return role.Of(typeutil.StaticCallee(c.Info, call)).Has(role.Finds)
}

// checkSearch finds the result of a search in the rest of a sequence that is taken for a position in the whole:
//
//	for at < len(s) {
//		i := strings.IndexByte(s[at:], ',')
//		…
//		at = i + 1
//	}
func checkSearch(c *report.Context, l *flow.Loop) {
	for s := range l.Iterations().Steps(l.Head()) {
		if s.Kind != flow.Index && s.Kind != flow.Slice && s.Kind != flow.Write {
			continue
		}
		for search := range s.Back(l.Head()) {
			if search.Kind != flow.Call || !search.Roles.Has(role.Finds) || search.X == nil || search.Args[0].Op != flow.Cut {
				continue
			}
			r := relative{l, search.X, search.Args[0], search.Args[0].Args[1]}
			if !l.Moves(r.offset) || !r.lacksOffset(s) && !r.setsCursor(s) {
				continue
			}
			c.Report(report.Finding{
				Level: report.Bugs, Loop: l.Syntax, At: s.At(),
				Message: "this takes a position in the part that was searched for one in the whole; add the offset",
				Related: report.Path{}.At(search.At(), "the result counts from where the part starts").
					At(s.At(), "the start of the part is not added"),
			})
			return
		}
	}
}

// setsCursor reports whether the step gives the bare position to the variable at which the next search starts.
func (r relative) setsCursor(w *flow.Step) bool {
	if w.Kind != flow.Write || w.How != 0 || w.Y.Op != flow.Sum {
		return false
	}
	cursor, rest := r.Head().Load(w.X), r.without(w.Y)
	if rest == nil || !r.Recurrence(cursor) || r.offset.Times(cursor) != 1 || r.Moves(rest) {
		return false
	}
	return slices.ContainsFunc(r.Iterations().Of(flow.Repeat), func(p *flow.Step) bool {
		whole := r.part.Base()
		return p.Load(w.X) == w.Y && r.Invariant(p, whole, nil) // s = s[at:] would make it right
	})
}
