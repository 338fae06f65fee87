package endless

import (
	"fmt"
	"go/ast"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/report"
)

// repeatedError finds a loop that goes on after an error which its source then repeats for ever:
//
//	for {
//		if err := dec.Decode(&v); err == io.EOF {
//			break
//		}
//	}
func repeatedError(c *report.Context, l *flow.Loop) (f report.Finding, ok bool) {
	for _, p := range l.Iterations().Of(flow.Repeat) {
		read := p.Last(l.Head(), func(s *flow.Step) bool { return s.Kind == flow.Call && s.Roles.Has(role.Sticks|role.Streams) })
		if read == nil || read.Via != nil || len(read.Results()) == 0 || read.Receiver() == nil {
			continue
		}
		if read.Node.Stmt != l.Syntax.Stmt && l.Site(read.Node.Stmt).Loop != l.Syntax {
			continue // the failure ends an inner loop, and this one starts another exchange
		}
		r := reading{l, read, read.Results()[len(read.Results())-1]}
		if !r.err.IsError() || !r.canFail() || !r.repeats(p) || slices.ContainsFunc(through(l, read), r.handles) {
			continue
		}
		return report.Finding{
			Level: report.BugIf(c.Exposed() && (read.Roles.Has(role.Sticks) || r.fromOutside())), At: read.At(),
			Message: fmt.Sprintf("once %s has failed it fails again in the same way, and that does not end the loop; leave on any error",
				read.Fn.Name()),
			Related: report.Path{}.At(read.At(), "the input is malformed or broken, so this fails").Branches(read, p).
				At(l.Syntax.Header(), "the next iteration gets the same error"),
		}, true
	}
	return f, false
}

// A reading is a call that takes the next item from a source, and its error.
type reading struct {
	*flow.Loop
	call *flow.Step
	err  *flow.Value
}

// canFail reports whether the source has other errors than io.EOF. Bytes in memory have none, unless they are parsed and are no constant.
func (r reading) canFail() bool {
	inMemory := func(v *flow.Value) bool {
		return v.Roles.Has(role.Buffers) || v.Type != nil && role.TypeName(v.Type) == "bytes.Buffer"
	}
	fixed := func(v *flow.Value) bool {
		return v.Roles.Has(role.Buffers) && len(v.Args) > 0 && v.Args[0].IsConstant()
	}
	return r.call.Roles.Has(role.Sticks) && !r.call.Receiver().Has(fixed) || !r.call.Receiver().Has(inMemory)
}

// fromOutside reports whether the stream is a file, or is handed to the function.
// A connection that the function sets up itself, as a test does, may never break.
func (r reading) fromOutside() bool {
	source := r.call.Receiver()
	for source.Op == flow.Result && source.Roles.Has(role.Opens) && len(source.Args) > 0 {
		source = source.Args[0]
	}
	_, declared := r.Node.(*ast.FuncDecl)
	return declared && source.Op == flow.Load || source.Type != nil && role.TypeName(source.Type) == "os.File"
}

// repeats reports whether the iteration p may have met a failure, and leaves the source as it is for the next one.
func (r reading) repeats(p *flow.Step) bool {
	source := r.call.Receiver()
	tests := func(s *flow.Step) bool { err, _ := s.Compared(); return err == r.err }
	switch {
	case !r.failed(p) || !p.Any(r.call, tests):
		return false
	case !r.Retraces(p):
		return false // the next iteration starts by looking at this error
	case p.IsSet(r.err) && p.Any(r.Head(), (*flow.Step).Waits):
		return false // a retry after a pause, or an error that is sent to whoever ends the loop
	case p.Any(r.Head(), func(s *flow.Step) bool {
		return s.Kind == flow.Call && s.Roles.Has(role.Closes) && s.Receiver() == source
	}):
		return false
	}
	return r.Invariant(p, source, nil) && settled(r.Loop, p, source)
}

// failed reports whether the error may be another than io.EOF on the path p.
func (r reading) failed(p *flow.Step) bool {
	return !p.IsZero(r.err) && !p.Any(r.call, func(s *flow.Step) bool { return foundEOF(s) == r.err })
}

// handles reports whether a failure may end the loop on the path p.
func (r reading) handles(p *flow.Step) bool {
	switch {
	case !r.failed(p):
		return false
	case p.Any(r.call, r.checks):
		return true
	case p.Kind == flow.Repeat || p.Kind == flow.Merge:
		return false
	case p.Any(r.call, r.findsData):
		return false // if _, ok := token.(xml.EndElement); ok { break }
	}
	// A cancellation ends the loop whether or not the read has failed.
	last := p.Last(r.call, isChoice)
	return last == nil || last.Kind != flow.Select
}

// checks reports whether s hands the error to a function that may stop the program, as check(err) does.
func (r reading) checks(s *flow.Step) bool {
	if s.Kind != flow.Call || s.Inline || s.Roles.Has(role.Logs) || !slices.Contains(s.Arguments(), r.err) {
		return false
	}
	return s.Unseen || s.Fn == nil || s.Fn.Signature().Results().Len() == 0
}

// findsData reports whether s is a test that the zero value, which a failed read gives, does not pass.
func (r reading) findsData(s *flow.Step) bool {
	if s.Kind != flow.Test || s.X.Op != flow.Apply || len(s.X.Args) != 1 {
		return false
	}
	return s.X == r.Found(s.X.Args[0]) && s.X.DependsOn(r.call.X) && !s.X.DependsOn(r.err)
}
