package endless

import (
	"go/constant"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
	"github.com/loopvet/loopvet/internal/report"
)

// passedEOF finds a path that meets the end of the input, and goes on before the test for that:
//
//	line, err := r.ReadString('\n')
//	if line == "" {
//		continue
//	}
//	if err == io.EOF {
//		break
//	}
func passedEOF(_ *report.Context, l *flow.Loop) (f report.Finding, ok bool) {
	for _, p := range l.Iterations().Of(flow.Repeat) {
		read := p.Last(l.Head(), func(s *flow.Step) bool { return s.Kind == flow.Call && s.Roles.Has(role.Streams) })
		if read == nil || read.Via != nil || len(read.Results()) != 2 || read.Receiver() == nil {
			continue
		}
		r := reading{l, read, read.Results()[1]}
		skips := p.Last(read, func(s *flow.Step) bool { return s.Kind == flow.Jump })
		if skips == nil || !r.getsNothing(p) || p.Any(read, func(s *flow.Step) bool { return mayBlock(l, s) }) {
			continue
		}
		if !r.Invariant(p, read.Receiver(), nil) || !r.Retraces(p) || !r.testsEndAfter(skips) {
			continue
		}
		return report.Finding{
			Level: report.Bugs, At: skips.At(),
			Message: "at the end of the input this starts the next iteration before the test for io.EOF, so the loop spins; test for that first",
			Related: report.Path{}.At(read.At(), "the input has ended, so this returns no data and io.EOF").Branches(read, p).
				At(l.Syntax.Header(), "the next iteration gets the same"),
		}, true
	}
	return f, false
}

// getsNothing reports whether p is the path for a read that gives io.EOF and no data: it has found the data short, and asks nothing else.
func (r reading) getsNothing(p *flow.Step) bool {
	size := r.call.Results()[0]
	if !typeset.All(size.Type, types.IsInteger) {
		size = r.Len(size)
	}
	tests := flow.Paths(p.Since(r.call)).Where(func(s *flow.Step) bool { return s.Kind == flow.Test && !s.Forced })
	fits := func(s *flow.Step) bool {
		if err, with := s.Compared(); err == r.err {
			return foundEOF(s) != nil || with.IsZero() && s.IsSet(err)
		}
		return s.Bounds(size) || s.X == r.Equal(r.call.Results()[0], r.Constant(constant.MakeString("")))
	}
	return tests.All(fits) && !p.Positive(size) && slices.ContainsFunc(tests, func(s *flow.Step) bool { return !s.ChecksError() })
}

// testsEndAfter reports whether the loop looks for io.EOF further down than the jump, so that its author expects the input to end.
func (r reading) testsEndAfter(jump *flow.Step) bool {
	for s := range r.Iterations().Steps(r.call) {
		if foundEOF(s) == r.err && s.At().Pos() > jump.At().Pos() {
			return true
		}
	}
	return false
}
