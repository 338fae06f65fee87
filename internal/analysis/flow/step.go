package flow

import (
	"go/ast"
	"go/types"
	"iter"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
)

// A Kind says what happens in a [Step].
type Kind uint8

// The kinds of step.
const (
	Start   Kind = iota // nothing is known yet
	Skip                // the statement Syntax is passed over as a whole; X depends on all that it reads
	Head                // an iteration of Loop begins
	Test                // the condition X holds
	Write               // the place X gets the value Y; or, if How is set, Y changes it in some way
	Call                // Fn, or else the function value Y, is called with Args; X is the result, unless it is run in line
	Go                  // like Call, in a new goroutine
	Defer               // like Call, when the function returns
	Index               // X[Y], where Y must be less than Args[0]
	Slice               // X[Args[0]:Args[1]], where the two must be at most Args[2]
	Deref               // the pointer or interface X, which is nil here, is used
	Send                // Y is sent on the channel X
	Receive             // Y is received from the channel X
	Select              // the clause Syntax is chosen
	Jump                // a break, continue or goto
	Return              // the function returns Args

	// A path ends in one of the rest.
	Repeat  // it has come back to the loop's head
	Leave   // it has left the loop, or the function
	Stop    // it panics or exits
	Abandon // it is followed no further, for want of room
	Merge   // it is followed no further, because other paths stand for it
)

// A Step is one thing that happens on a path. It also stands for the path up
// to there, and for the state just after it.
type Step struct {
	Kind   Kind
	Prev   *Step
	Node   *loop.Node    // where in the function's graph; nil before the loop that was asked about
	Syntax ast.Node      // may lie in a helper,
	Via    *ast.CallExpr // and this is then the function's own call that leads there
	Loop   *loop.Loop
	X, Y   *Value
	Args   []*Value // a receiver comes first
	Fn     *types.Func
	Roles  role.Set
	How    effect.How

	Truth  bool // what the Syntax of a Test gives
	Forced bool // a Test that the path had already settled
	Maybe  bool // a Write that is not seen, but that an unseen call could make
	Unseen bool // a Call that may do more than its steps show
	Inline bool // a Call whose steps follow

	edge   int // the successor of Node that a Test takes, or -1
	f      *Func
	root   *Value // of the place that a Write writes
	writes *Step  // the last Write before this step
	facts  *fact
	depth  int
	mark   int    // of the last search that has come by
	shape  uint64 // which places the path has written
}

// At returns the syntax of the function itself that the step belongs to.
func (s *Step) At() ast.Node {
	if s.Via != nil {
		return s.Via
	}
	return s.Syntax
}

// Ends reports whether s is the last step of a path that has come to its natural end.
func (s *Step) Ends() bool { return s.Kind == Repeat || s.Kind == Leave }

// After reports whether s comes later than t, which must be on one path with it.
func (s *Step) After(t *Step) bool { return s.depth > t.depth }

// Back yields s and the steps before it, down to but without since, which may be nil.
func (s *Step) Back(since *Step) iter.Seq[*Step] {
	return func(yield func(*Step) bool) {
		for t := s; t != nil && (since == nil || t.After(since)); t = t.Prev {
			if !yield(t) {
				return
			}
		}
	}
}

// Since returns the steps after since up to s, in order.
func (s *Step) Since(since *Step) []*Step {
	steps := slices.Collect(s.Back(since))
	slices.Reverse(steps)
	return steps
}

// Last returns the latest wanted step after since, or nil.
func (s *Step) Last(since *Step, wanted func(*Step) bool) *Step {
	for t := range s.Back(since) {
		if wanted(t) {
			return t
		}
	}
	return nil
}

// Any reports whether a step after since is wanted.
func (s *Step) Any(since *Step, wanted func(*Step) bool) bool { return s.Last(since, wanted) != nil }

// Operands returns the values that the step hands on or looks at.
func (s *Step) Operands() []*Value {
	switch s.Kind {
	case Test, Skip:
		return []*Value{s.X}
	case Write, Send:
		return []*Value{s.Y}
	case Call, Go, Defer, Return:
		return s.Args
	}
	return nil
}

// Uses reports whether an operand of the step depends on v.
func (s *Step) Uses(v *Value) bool {
	return slices.ContainsFunc(s.Operands(), func(operand *Value) bool { return operand.DependsOn(v) })
}

// Waits reports whether the step lets other goroutines, or time, change things.
func (s *Step) Waits() bool {
	return s.Kind == Send || s.Kind == Receive || s.Kind == Call && s.Roles.Has(role.Waits)
}

// Acts reports whether the step is a call that may do anything: it is not seen, and is no mere log.
func (s *Step) Acts() bool {
	return s.Kind == Go || s.Kind == Call && s.Unseen && !s.Roles.Has(role.Logs)
}

// Receiver returns the receiver of a call, or nil.
func (s *Step) Receiver() *Value {
	if s.Fn == nil || s.Fn.Signature().Recv() == nil || len(s.Args) == 0 {
		return nil
	}
	return s.Args[0]
}

// Arguments returns the arguments of a call, without its receiver.
func (s *Step) Arguments() []*Value {
	if s.Receiver() != nil {
		return s.Args[1:]
	}
	return s.Args
}

// Eval returns the value that e, an expression of the function, would have after s.
func (s *Step) Eval(e ast.Expr) *Value { return s.machine().value(e) }

// Place returns the place that e would name after s.
func (s *Step) Place(e ast.Expr) *Value { return s.machine().place(e) }

// Load returns what the place holds after s.
func (s *Step) Load(place *Value) *Value { return s.f.load(s.lastWrite(), place) }

// Holds reports whether cond is known to be true after s.
func (s *Step) Holds(cond *Value) bool {
	truth, known := s.f.decide(s.facts, cond)
	return known && truth
}

// Most returns the least upper bound of the integer v that is known after s.
func (s *Step) Most(v *Value) (int64, bool) { return s.f.most(s.facts, v.linear()) }

// IsZero reports whether v is known to be its type's zero value, or empty, after s.
func (s *Step) IsZero(v *Value) bool {
	switch {
	case v.IsZero():
		return true
	case v.Type == nil:
		return false
	case is[*types.Slice](v.Type):
		return s.Holds(s.f.atMost(s.f.Len(v).linear()))
	}
	return s.Holds(s.f.Equal(v, s.f.zero(v.Type)))
}

// IsSet reports whether v is known not to be its type's zero value after s.
func (s *Step) IsSet(v *Value) bool {
	if v.IsConstant() {
		return !v.IsZero()
	}
	return v.Type != nil && s.Holds(s.f.Not(s.f.Equal(v, s.f.zero(v.Type))))
}

// With returns the path on which, after s, the place is given the value v.
func (s *Step) With(place, v *Value) *Step {
	m := s.machine()
	m.write(place, v, s.Syntax)
	return m.cur
}

func (s *Step) lastWrite() *Step {
	if s.Kind == Write {
		return s
	}
	return s.writes
}

// Paths are the last steps of the paths that a walk has found.
type Paths []*Step

// Complete reports whether the walk gave no path up.
func (ps Paths) Complete() bool { return len(ps.Of(Abandon)) == 0 }

// Of returns the paths that end in the given way.
func (ps Paths) Of(kind Kind) Paths { return ps.Where(func(p *Step) bool { return p.Kind == kind }) }

// Where returns the wanted paths.
func (ps Paths) Where(wanted func(*Step) bool) (list Paths) {
	for _, p := range ps {
		if wanted(p) {
			list = append(list, p)
		}
	}
	return list
}

// All reports whether there are paths, and ok holds for each.
func (ps Paths) All(ok func(*Step) bool) bool { return len(ps) > 0 && len(ps.Where(ok)) == len(ps) }

// Steps yields the steps of the paths after since. Where paths share a beginning, it comes once.
func (ps Paths) Steps(since *Step) iter.Seq[*Step] {
	return func(yield func(*Step) bool) {
		if len(ps) == 0 {
			return
		}
		// The steps are listed first, since the caller may start another search, with another mark.
		f := ps[0].f
		f.marks++
		var list []*Step
		for _, p := range ps {
			known := len(list)
			for s := range p.Back(since) {
				if s.mark == f.marks {
					break
				}
				s.mark, list = f.marks, append(list, s)
			}
			slices.Reverse(list[known:])
		}
		slices.Values(list)(yield)
	}
}

// Assuming returns a path that goes on at the node n after s, and on which cond holds.
func (s *Step) Assuming(cond *Value, n *loop.Node) *Step {
	m := s.machine()
	m.node = n
	return m.assume(cond, true, s.Syntax)
}
