package locals

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sort"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/loopvet/loopvet/internal/analysis/local"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/match"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/edit"
	"github.com/loopvet/loopvet/internal/report"
)

// The longest header that reads better than two lines, in bytes.
const longestHeader = 80

// A move is the fix for one group of loop variables.
type move struct {
	*report.Context
	fix    *edit.Change
	loops  []*loop.Loop
	starts map[*loop.Loop][]binding
	going  []binding
	plain  bool // every header comes out in a familiar form
}

func reportScope(c *report.Context, own style, group []*loopVar) {
	slices.SortFunc(group, func(a, b *loopVar) int { return cmp.Compare(a.name.Pos(), b.name.Pos()) })
	var vars []*local.Var
	for _, t := range group {
		vars = append(vars, t.v)
	}
	m := moveIntoHeaders(c, c.File.Change("Declare "+nameList(vars)+" in the loop's header"), group)
	is, it, where := "is", "it", "the loop; declare %s in the header"
	if len(vars) > 1 {
		is, it = "are", "them"
	}
	if len(m.loops) > 1 {
		where = "loops; declare %s in each header"
	}
	c.Report(report.Finding{
		Level:   report.TidyIf(m.plain && m.fix.Obstacle() == nil && own.leaveCleanly(m.fix, m.going)),
		Loop:    m.loops[0],
		Message: fmt.Sprintf("%s %s declared outside, but used only in "+where, nameList(vars), is, it),
		Related: append(m.others(), report.See(group[0].name, "declared here")),
		Fix:     m.fix,
	})
}

// moveIntoHeaders has the fix declare the group in the headers of its loops.
func moveIntoHeaders(c *report.Context, fix *edit.Change, group []*loopVar) *move {
	m := &move{Context: c, fix: fix, starts: map[*loop.Loop][]binding{}, plain: true}
	going := m.gather(group)
	if m.fix.Obstacle() == nil {
		m.going = going
		slices.SortStableFunc(going, func(a, b binding) int { return cmp.Compare(a.stmt.Pos(), b.stmt.Pos()) })
		for _, l := range m.loops {
			// The comments of what goes stay with the loop that follows them.
			n := sort.Search(len(going), func(i int) bool { return going[i].stmt.Pos() > l.Stmt.Pos() })
			comments := unbind(m.fix, c.Func, going[:n]...)
			m.fix.Insert(l.Whole().Pos(), comments)
			m.plain, going = m.plain && strings.Count(comments, "\n") < 2, going[n:]
			m.header(l)
		}
	}
	return m
}

func (m *move) others() (related []analysis.RelatedInformation) {
	for _, l := range m.loops[1:] {
		related = append(related, report.See(l.Header(), "also used here"))
	}
	return related
}

// gather sorts the group's first values by loop, and returns all bindings that go.
func (m *move) gather(group []*loopVar) (going []binding) {
	for _, t := range group {
		m.fix.Block(t.block)
		if t.overwritten() {
			m.fix.Drop(t.value)
			going = append(going, t.binding)
		}
		for _, s := range t.uses {
			m.loops = append(m.loops, s.loop)
			if s.start != nil {
				m.starts[s.loop] = append(m.starts[s.loop], *s.start)
				going = append(going, *s.start)
			}
		}
	}
	slices.SortFunc(m.loops, func(a, b *loop.Loop) int { return cmp.Compare(a.Stmt.Pos(), b.Stmt.Pos()) })
	m.loops = slices.Compact(m.loops)
	return going
}

func (m *move) header(l *loop.Loop) {
	m.fix.Rely(l.Header())
	switch init, _ := l.Init.(*ast.AssignStmt); {
	case l.Range != nil:
		m.define(l.Range.TokPos, headerTargets(l))
		if countsUntyped(m.Info, l.Range) {
			m.retype(l.Range.X, m.Vars.Named(l.Range.Key), l)
		}
	case len(m.starts[l]) > 0:
		m.build(l, m.starts[l])
	default:
		m.define(init.TokPos, init.Lhs)
		for i, value := range init.Rhs {
			if len(init.Lhs) == len(init.Rhs) {
				m.retype(value, m.Vars.Named(init.Lhs[i]), l)
			}
		}
	}
}

// retype converts a value in l's header if := would not give v, which is nil for a blank, its type.
func (m *move) retype(value ast.Expr, v *local.Var, l *loop.Loop) {
	if v != nil && !m.File.Infers(value, v.Obj.Type()) {
		m.fix.Replace(value, m.value(value, v, l))
	}
}

// define turns the = at pos into :=.
func (m *move) define(pos token.Pos, targets []ast.Expr) {
	m.fix.Insert(pos, ":")
	for _, target := range targets {
		if bare := ast.Unparen(target); bare != target {
			m.fix.Replace(target, m.fix.Text(bare))
		}
	}
}

func (m *move) value(e ast.Expr, v *local.Var, l *loop.Loop) string {
	t := v.Obj.Type()
	m.plain = m.plain && (e != nil && m.File.Infers(e, t) || typeset.All(t, types.IsNumeric))
	return m.fix.Value(e, t, l.Stmt.Pos())
}

// build writes a header whose init statement takes the place of the starts.
func (m *move) build(l *loop.Loop, starts []binding) {
	m.fix.Rely(loop.Range{From: starts[0].stmt.Pos(), To: l.Body.Lbrace})
	if l.Init == nil && l.Post == nil && m.IsBenchmark(l) {
		m.fix.Refuse(l.Cond.Pos(), "a benchmark loop keeps its form")
	}
	var cond edit.Cond
	if l.Cond != nil {
		cond = m.fix.Cond(l.Cond)
	}
	steps, post := m.post(l, starts)
	text := edit.For(m.initial(l, starts), cond, post)
	m.fix.Replace(loop.Range{From: l.Stmt.Pos(), To: l.Body.Lbrace}, text)
	m.plain = m.plain && l.Init == nil && len(text) <= longestHeader && !strings.Contains(text, "\n") && m.familiar(l, starts, steps)
}

// post returns the new post statement, and what it is made of. That leaves the body, unless comments hold it there.
func (m *move) post(l *loop.Loop, starts []binding) (steps []ast.Stmt, text string) {
	if l.Post != nil {
		return []ast.Stmt{l.Post}, m.fix.Header(l.Post)
	}
	last := finalStep(m.Func, l)
	if last == nil {
		return nil, ""
	}
	steps, text = []ast.Stmt{last}, m.fix.Header(last)
	if pair := l.Body.List[len(l.Body.List)-2:]; len(l.Body.List) > 2 && len(starts) == 2 {
		if both := m.together(pair, starts); both != "" {
			steps, text = pair, both
		}
	}
	span := loop.Span(steps)
	if extent := m.fix.Extent(span); m.fix.Comments(extent.From, extent.To) != "" || m.File.Lines(span) > len(steps) {
		return nil, ""
	}
	m.fix.Remove(span)
	m.fix.Rely(l.Body)
	return steps, text
}

// together returns i, j = i+1, j-1 for the statements i++ and j--, if those are the two starts, or else "".
func (m *move) together(pair []ast.Stmt, starts []binding) string {
	var names, values []string
	for _, s := range pair {
		step, ok := s.(*ast.IncDecStmt)
		if !ok {
			return ""
		}
		v := m.Vars.Named(step.X)
		if v != starts[0].v && v != starts[1].v || slices.Contains(names, v.Name()) {
			return ""
		}
		names, values = append(names, v.Name()), append(values, v.Name()+step.Tok.String()[:1]+"1")
	}
	return strings.Join(names, ", ") + " = " + strings.Join(values, ", ")
}

// initial returns the init statement that declares the starts, and what l's own declares.
func (m *move) initial(l *loop.Loop, starts []binding) string {
	var names, values []string
	for _, b := range starts {
		if b.tuple && b.value != starts[0].value || starts[0].tuple && !b.tuple {
			m.fix.Refuse(b.name.Pos(), "the header has no room for %s", b.v.Name())
		}
		switch names = append(names, m.fix.Text(b.name)); {
		case b.tuple:
		case b.infers():
			values = append(values, m.fix.Header(b.value))
		default:
			values = append(values, m.value(b.value, b.v, l))
		}
	}
	a, _ := match.AsAssignment(l.Init)
	if starts[0].tuple {
		names = nil
		a.Lhs, a.Rhs = starts[0].sides()
	}
	for _, e := range a.Lhs {
		names = append(names, m.fix.Text(e))
	}
	for _, e := range a.Rhs {
		values = append(values, m.fix.Header(e))
	}
	return strings.Join(names, ", ") + " := " + strings.Join(values, ", ")
}
