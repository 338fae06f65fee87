package advance

import (
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// sameRequest finds a loop over the pages of a listing whose request never gets the new position:
//
//	for {
//		page := list(prefix) // page.Next is tested, and not passed on
//		if page.Next == "" {
//			break
//		}
//	}
func sameRequest(c *report.Context, l *flow.Loop) []hang {
	repeats := l.Iterations().Of(flow.Repeat)
	for call := range repeats.Steps(l.Head()) {
		if !isRequest(call) || l.Consumes(call) || l.Site(call.Node.Stmt).Loop != l.Syntax || prompts(l, call) {
			continue
		}
		unchanged := func(p *flow.Step) bool {
			own := p.Last(l.Head(), func(s *flow.Step) bool { return s.Kind == flow.Call && s.Syntax == call.Syntax })
			return own != nil && request{l, own, p}.invariant()
		}
		if !repeats.All(unchanged) {
			continue
		}
		for _, p := range repeats {
			r := request{l, call, p}
			if p.Any(call.Prev, func(s *flow.Step) bool { return s == call }) && (r.paged() || r.holdsCursor(c)) {
				return []hang{{Loop: l, path: p, request: call, reads: append(guarded(l, p), r.sources()...)}}
			}
		}
	}
	return nil
}

// isRequest reports whether s is a call that asks something outside the program, and does not keep its own position.
func isRequest(s *flow.Step) bool {
	if s.Kind != flow.Call || s.Via != nil || s.Fn != nil && s.Fn.Signature().Results().Len() == 0 && !slices.ContainsFunc(s.Arguments(), (*flow.Value).IsPointer) {
		return false // it has no way to answer
	}
	if s.Roles.Has(role.Advances|role.Logs|role.Fills) || !s.Unseen && !s.Inline {
		return false
	}
	return slices.ContainsFunc(s.Arguments(), func(arg *flow.Value) bool { return !isContext(arg) })
}

// prompts reports whether the callee is seen to read standard input, and so gets a new answer each time.
func prompts(l *flow.Loop, call *flow.Step) bool {
	return readsStdin(l, call.Syntax.(*ast.CallExpr), maxCalls)
}

// maxCalls is through how many helpers standard input is looked for.
const maxCalls = 3

func readsStdin(l *flow.Loop, call *ast.CallExpr, depth int) bool {
	body := l.Effects.Body(call)
	if body == nil || depth == 0 {
		return false
	}
	return flow.Contains(body, func(id *ast.Ident) bool { return flow.IsStdin(l.Info.Uses[id]) }) ||
		flow.Contains(body, func(inner *ast.CallExpr) bool { return readsStdin(l, inner, depth-1) })
}

func isContext(v *flow.Value) bool {
	return v.Type != nil && role.TypeName(v.Type) == "context.Context"
}

// A request is a call on a path that repeats.
type request struct {
	*flow.Loop
	call, path *flow.Step
}

// invariant reports whether the next iteration makes the same request, to something that this one has not changed.
func (r request) invariant() bool {
	for _, arg := range r.call.Args {
		if isContext(arg) {
			continue
		}
		if !r.Invariant(r.path, arg, r.answers) {
			return false
		}
		changes := func(w *flow.Step) bool {
			if !r.reaches(arg, w) {
				return false
			}
			own := w.At() == r.call.Syntax && (w.Maybe || arg == r.call.Receiver() || w.X.Op != flow.Field) // but list(&options) may store the token
			return !own && !w.Y.Roles.Has(role.Waits) || own && arg != r.call.Receiver() && r.readsBack(w)
		}
		if arg.Op == flow.Address && r.Fresh(arg.Args[0]) {
			if !r.Invariant(r.path, r.call.Load(arg.Args[0]), r.answers) {
				return false
			}
		} else if r.path.Any(r.Head(), changes) {
			return false // options.Page = next, or client.Delete(items)
		}
	}
	return r.call.Y == nil || r.call.Y.Op != flow.Closure
}

// readsBack reports whether an exit looks at what the call may have written into its argument, although
// the answer is a result. The argument is then the callee's place for the position.
func (r request) readsBack(w *flow.Step) bool {
	if r.call.Fn == nil || r.call.Fn.Signature().Results().Len() == 0 || flow.IsError(r.call.Fn.Signature().Results().At(0).Type()) {
		return false
	}
	return slices.ContainsFunc(r.Guards(r.path), func(guard *flow.Step) bool {
		return guard.X.Search(func(v *flow.Value) (found, descend bool) {
			return v.Op == flow.Load && v.From != nil && v.From.After(r.call) && w.Touches(v.Args[0]), v.Op != flow.Load && !r.answers(v)
		})
	})
}

// reaches reports whether the step writes something that the argument leads to.
func (r request) reaches(arg *flow.Value, w *flow.Step) bool {
	for held := range arg.Held() {
		if w.Touches(r.Content(held)) {
			return true
		}
	}
	return false
}

// answers reports whether v is a result of the request.
func (r request) answers(v *flow.Value) bool {
	if v.Op != flow.Result || !v.Varies() {
		return false
	}
	return r.path.Any(r.call.Prev, func(s *flow.Step) bool { return s.X == v && s.At() == r.call.Syntax })
}

// paged reports whether the loop goes on because the answer gives a further position.
func (r request) paged() bool {
	var deciders []*flow.Value
	for _, guard := range r.Guards(r.path) {
		deciders = append(deciders, guard.X)
		for v := range guard.X.Parts() {
			if !r.Recurrence(v) || v.IsError() {
				continue
			}
			next := r.path.Load(v.Args[0])
			first := r.Entry().Load(v.Args[0])
			if next.Has(r.answers) && !first.IsConstant() && slices.Contains(r.call.Args, first) {
				return true // for link != "" { page := get(first.Next); link = page.Next }
			}
			if next.IsConstant() { // a flag, which the test before it has set
				deciders = append(deciders, r.path.Last(r.Head(), func(s *flow.Step) bool { return s.Kind == flow.Test }).X)
			}
			deciders = append(deciders, next)
		}
	}
	return slices.ContainsFunc(deciders, func(v *flow.Value) bool { return r.continues(v) || r.withinPrefix(v) })
}

// holdsCursor reports whether the request is given a variable that should have moved: one that
// the loop hides with :=, or one that is set to a first position, as in "page := 1", and never again.
func (r request) holdsCursor(c *report.Context) bool {
	if r.path.Any(r.Head(), (*flow.Step).Waits) || r.Syntax.Post != nil {
		return false // a poll, or a number of attempts
	}
	if !slices.ContainsFunc(r.Iterations().Of(flow.Leave), r.endsByAnswer) {
		return false
	}
	hidden := func(s loop.Shadowing) bool {
		given := slices.ContainsFunc(r.sources(), func(n ast.Node) bool { return loop.Mentions(n, s.Outer) })
		return given && r.path.Any(r.call, func(w *flow.Step) bool {
			return w.Kind == flow.Write && w.X == r.Variable(s.Inner.Obj) && w.Y.Has(r.answers)
		})
	}
	first := func(e ast.Expr) bool { return isFirstPosition(r.Loop, e) }
	return slices.ContainsFunc(c.Shadowings(r.Syntax), hidden) || flow.Contains(r.call.Syntax, first)
}

// sources returns the call, and the statements by which the iteration has prepared its arguments.
func (r request) sources() []ast.Node {
	list := []ast.Node{r.call.Syntax}
	for w := range r.call.Back(r.Head()) {
		if w.Kind == flow.Write && w.How == 0 && w.Node.Syntax != nil && slices.Contains(r.call.Args, w.Y) {
			list = append(list, w.Node.Syntax)
		}
	}
	return list
}

// endsByAnswer reports whether the path leaves the loop, without a failure, after looking at a list in the answer.
func (r request) endsByAnswer(p *flow.Step) bool {
	exit := r.Exit(p)
	if exit == nil || exit.ChecksError() || p.Fails() {
		return false
	}
	lists := func(v *flow.Value) bool { return v.Op == flow.Length && v.Has(r.answers) }
	return exit.X.Has(r.answers) && !exit.X.Has(r.Recurrence) || p.Any(r.call, func(s *flow.Step) bool {
		return s.Kind == flow.Test && s.X.Has(lists)
	})
}

// continues reports whether v depends on a part of the answer that is named for the next page.
func (r request) continues(v *flow.Value) bool {
	return v.Has(func(part *flow.Value) bool {
		if !role.OfField(partName(part)).Has(role.Continues) || isCallers(part) {
			return false
		}
		// A builder is made anew in each iteration, and gets the position on the way: list().After(token).Do().
		return part.Has(r.answers) && !part.Has(r.isPosition)
	})
}

// isCallers reports whether v is read from an object that the function was given, such as a parser, and so is no answer.
func isCallers(v *flow.Value) bool {
	owner := v.Owner()
	if owner == nil {
		return false
	}
	variable, ok := owner.Obj.(*types.Var)
	return ok && variable.Kind() != types.LocalVar && variable.Kind() != types.ResultVar
}

// partName returns the name of the field, or of the function's result, that v is; or "".
func partName(v *flow.Value) string {
	if i, err := strconv.Atoi(v.Name); err == nil && v.Op == flow.Part && v.Args[0].Fn != nil {
		return v.Args[0].Fn.Signature().Results().At(i).Name()
	}
	if v.Op == flow.Result && v.Fn != nil {
		if field, getter := strings.CutPrefix(v.Fn.Name(), "Get"); getter && v.Fn.Signature().Params().Len() == 0 && !v.Varies() {
			return field
		}
	}
	return v.FieldName()
}

// isPosition reports whether v is a variable that the loop assigns, and that could say where to go on.
func (r request) isPosition(v *flow.Value) bool {
	return r.Recurrence(v) && v.Args[0].Op != flow.Content && v.Type != nil && !isRecord(v.Type)
}

func isRecord(t types.Type) bool {
	_, ok := typeset.Core(t).(*types.Struct)
	return ok
}

// withinPrefix reports whether v compares an element of the answer with the key that was asked for.
func (r request) withinPrefix(v *flow.Value) bool {
	listed := func(arg *flow.Value) bool { return arg.Has(isElement) && arg.Has(r.answers) }
	if v.Op != flow.Result || !slices.ContainsFunc(v.Args, listed) || r.path.Any(r.Head(), (*flow.Step).Waits) {
		return false
	}
	return slices.ContainsFunc(v.Args, func(key *flow.Value) bool {
		return !key.IsConstant() && !key.Has(r.answers) && r.call.Uses(key)
	})
}

func isElement(v *flow.Value) bool { return v.Op == flow.Element }
