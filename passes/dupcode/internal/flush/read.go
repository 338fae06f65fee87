package flush

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/report"
)

// checkLastRead finds a loop that drops the data which comes together with io.EOF:
//
//	for {
//		line, err := r.ReadString('\n')
//		if err == io.EOF {
//			break // line holds the last line, if that has no newline
//		}
//	}
func checkLastRead(c *report.Context, l *flow.Loop) {
	paths := append(slices.Clip(l.Iterations()), l.Following()...)
	for _, p := range paths.Of(flow.Leave) {
		exit := l.Exit(p)
		if exit == nil {
			continue
		}
		err, _ := exit.Compared()
		if err == nil || err.Op != flow.Part {
			continue
		}
		call := p.Last(l.Head(), func(s *flow.Step) bool { return s.Kind == flow.Call && s.X == err.Args[0] })
		if call == nil || call.Via != nil || l.Site(call.Node.Stmt).Loop != l.Syntax && call.Node.Stmt != l.Syntax.Post {
			continue
		}
		r := read{l, call}
		level, partial := r.level()
		if !partial || !r.dropsAtEnd(paths) {
			continue
		}
		c.Report(report.Finding{
			Level: max(level, report.BugIf(c.Exposed())), Loop: l.Syntax, At: exit.At(),
			Message: fmt.Sprintf("%s can return the last piece of input together with io.EOF, and this exit drops it; "+
				"use what was read first", call.Fn.Name()),
			Related: report.Path{}.At(call.Syntax, "the input ends, so this returns data and io.EOF").Test(exit).
				At(l.Syntax.Header(), "the loop ends, and the data is never used"),
		})
		return
	}
}

// A read is a call that gives data, or its length, and an error.
type read struct {
	*flow.Loop
	call *flow.Step
}

// level returns how sure it is that data which comes with io.EOF matters, and whether any can.
func (r read) level() (level report.Level, partial bool) {
	reader := r.call.Receiver()
	switch {
	case reader == nil || len(r.call.Results()) != 2:
		return 0, false
	case r.call.Roles.Has(role.Partial):
		source := reader
		if source.Op == flow.Load && !r.Recurrence(source) {
			source = r.Entry().Load(source.Args[0]) // no call is expected to replace the reader
		}
		for source.Op == flow.Result && source.Roles.Has(role.Opens) && len(source.Args) > 0 {
			source = source.Args[0]
		}
		// On a connection or a pipe, an unfinished message is of no use.
		return report.BugIf(r.isForeign(source) && r.readsToEnd(source)), !isConnection(source.Type)
	case r.call.Fn.FullName() != "(io.Reader).Read":
		return 0, false
	}
	// A file never returns both, but the body of a response does, and the caller of an exported function may pass any reader.
	isBody := reader.FieldName() == "Body" && strings.HasPrefix(role.TypeName(reader.Args[0].Root().Type), "net/http.")
	return report.BugIf(isBody), isBody || r.isParameter(reader) && r.isExported()
}

// isForeign reports whether the input is text that the program has not written itself:
// standard input, what the caller hands in, or a file that the caller names.
func (r read) isForeign(source *flow.Value) bool {
	switch {
	case source.Op == flow.Apply && len(source.Args) > 0: // []byte(text)
		return r.isForeign(source.Args[0])
	case source.Op == flow.Load && flow.IsStdin(source.Args[0].Obj):
		return true
	case role.TypeName(source.Type) == "os.File" && source.Op == flow.Part:
		// A name that the program spells out, or keeps in a field, may be that of its own file or one of the kernel's.
		open := source.Args[0]
		own := func(v *flow.Value) bool { return v.Op == flow.Const || v.Op == flow.Field }
		return open.Fn != nil && len(open.Args) > 0 && !open.Args[0].Has(own)
	}
	return r.isParameter(source) && role.TypeName(source.Type) != "bufio.Reader"
}

// readsToEnd reports whether the loop expects its input to be a whole text. One that counts its lines does not,
// nor one that prompts for each, or obeys a command to stop. If it takes any error for the end, a reader that it is given may be a pipe.
func (r read) readsToEnd(source *flow.Value) bool {
	prompts := r.call.Any(r.Start(r.call), func(s *flow.Step) bool {
		before := s.Kind == flow.Call && s.At().Pos() < r.call.At().Pos()
		return before && (s.Roles.Has(role.Prints|role.Emits) || s.Roles.Has(role.Logs) && s.Fn.Pkg().Path() == "fmt")
	})
	_, steps := r.Syntax.Post.(*ast.IncDecStmt)
	counts := steps && r.Syntax.Cond != nil
	namesEOF := flow.Contains(r.Syntax.Body, func(id *ast.Ident) bool { return id.Name == "EOF" })
	abstract := source.Type != nil && types.IsInterface(source.Type)
	obeys := source.Op == flow.Load && flow.IsStdin(source.Args[0].Obj) && slices.ContainsFunc(r.Iterations().Of(flow.Leave), r.endsByWord)
	return !prompts && !obeys && !counts && (namesEOF || !abstract || r.isExported())
}

// endsByWord reports whether the path leaves the loop because the line is a certain word, such as "quit".
func (r read) endsByWord(p *flow.Step) bool {
	last := p.Last(r.Head(), func(s *flow.Step) bool { return s.Kind == flow.Test })
	return last != nil && !p.Fails() && last.X.Op == flow.Equal && last.X.DependsOn(r.call.Results()[0]) &&
		slices.ContainsFunc(last.X.Args, func(v *flow.Value) bool { return v.Op == flow.Const && !v.IsZero() })
}

func (r read) isExported() bool {
	decl, ok := r.Node.(*ast.FuncDecl)
	return ok && decl.Name.IsExported()
}

// isParameter reports whether v is what a declared function has been given.
func (r read) isParameter(v *flow.Value) bool {
	_, declared := r.Node.(*ast.FuncDecl)
	if !declared || v.Op != flow.Load {
		return false
	}
	param, ok := v.Args[0].Obj.(*types.Var)
	return ok && param.Kind() == types.ParamVar
}

// isConnection reports whether a t has a peer's address.
func isConnection(t types.Type) bool {
	if t == nil {
		return false
	}
	method, _, _ := types.LookupFieldOrMethod(t, true, nil, "RemoteAddr")
	return method != nil
}

// dropsAtEnd reports whether the data is used when the read succeeds, and
// never when it fails, although the end of the input is then no failure.
func (r read) dropsAtEnd(paths flow.Paths) bool {
	err := r.call.Results()[1]
	paths = paths.Where(func(p *flow.Step) bool { return p.Any(r.Head(), func(s *flow.Step) bool { return s == r.call }) })
	failed := paths.Of(flow.Leave).Where(func(p *flow.Step) bool { return !p.IsZero(err) })
	returned := failed.Where(func(p *flow.Step) bool { return p.Returned() != nil })
	failed = append(returned, r.Onward(failed.Where(func(p *flow.Step) bool { return p.Returned() == nil }), nil)...)
	used := func(p *flow.Step) bool { return p.Any(r.call, r.uses) }
	return slices.ContainsFunc(failed, r.endsQuietly) && !slices.ContainsFunc(failed, used) && slices.ContainsFunc(paths, used)
}

// endsQuietly reports whether the path takes io.EOF for the regular end, and tells nobody of it.
func (r read) endsQuietly(p *flow.Step) bool {
	err := r.call.Results()[1]
	var tested, atEnd, told bool
	for s := range p.Back(r.call) {
		if e, with := s.Compared(); e == err && with.Sentinel() == "io.EOF" {
			tested, atEnd = true, s.X.Op == flow.Equal
		}
		told = told || s.Kind != flow.Test && s.Kind != flow.Write && s.Uses(err)
	}
	return !p.Fails() && (atEnd || !tested && !told)
}

// uses reports whether the step looks at the data, other than to keep it in a variable or to convert it.
func (r read) uses(s *flow.Step) bool {
	switch {
	case s.Kind == flow.Write && (s.How != 0 || s.X.Root().Op == flow.Variable && s.Y.Op != flow.Joined && s.Y.Op != flow.Sum):
		return false
	case s.Kind == flow.Call && !s.Unseen && !s.Inline && s.Receiver() == nil:
		return false // strings.TrimSpace(line)
	}
	return s.Uses(r.call.Results()[0])
}
