package driver

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/loopvet/loopvet/internal/driver/finding"
	"github.com/loopvet/loopvet/internal/driver/fix"
	"github.com/loopvet/loopvet/internal/driver/govet"
	"github.com/loopvet/loopvet/internal/driver/output"
)

// An outcome is all that a run has to tell.
type outcome struct {
	findings []finding.Finding // under -fix, those that remain
	problems []string
	plan     *fix.Plan // under -fix
}

// run is the standalone command.
func run(ctx context.Context, opts *options) (int, error) {
	dir, err := os.Getwd()
	if err != nil {
		return exitError, err
	}
	out, err := analyse(ctx, opts)
	if err != nil {
		return exitError, err
	}
	if !opts.tests {
		out.findings = slices.DeleteFunc(out.findings, finding.Finding.InTest)
	}
	out.findings = finding.Sort(out.findings)
	if err := (printer{opts, dir}).print(out); err != nil {
		return exitError, err
	}
	switch {
	case len(out.problems) > 0:
		return exitError, nil
	case opts.diff && len(out.plan.Changes()) > 0, !opts.diff && len(out.findings) > 0:
		return exitFindings, nil
	}
	return exitClean, nil
}

func analyse(ctx context.Context, opts *options) (*outcome, error) {
	runner, err := newRunner(opts)
	if err != nil {
		return nil, err
	}
	if isTerminal(os.Stderr) {
		progress := output.StartProgress(os.Stderr, time.Second)
		defer progress.Stop()
		runner.Progress = progress.Update
	}
	pkgs, problems, err := runner.List(ctx, opts.patterns)
	if err != nil {
		return nil, err
	}
	result, err := runner.Check(ctx, pkgs, nil)
	if err != nil {
		return nil, err
	}
	problems = append(problems, result.Problems...)
	if len(result.Blocked) > 0 {
		problems = append(problems, blocked(result.Blocked))
	}
	if !opts.fix {
		return &outcome{findings: slices.Concat(slices.Collect(maps.Values(result.Findings))...), problems: problems}, nil
	}

	modules, err := govet.MainModules(ctx)
	if err != nil {
		return nil, err
	}
	plan, err := fix.Settle(ctx, runner, pkgs, result, fix.Options{Modules: modules, Tests: opts.tests})
	if err == nil && !opts.diff {
		err = plan.Write(ctx)
	}
	if err != nil {
		return nil, err
	}
	return &outcome{findings: plan.Remaining(), problems: append(problems, plan.Problems...), plan: plan}, nil
}

func newRunner(opts *options) (*govet.Runner, error) {
	tool, err := os.Executable()
	if err != nil {
		return nil, fmt.Errorf("cannot find loopvet's own program: %w", err)
	}
	return &govet.Runner{
		Tool: tool,
		// A report says of each finding whether it has a fix. A round of fixes
		// takes only those that the passes know to be independent.
		ToolFlags: append(slices.Clone(opts.passFlags), fmt.Sprintf("-allfixes=%t", !opts.fix)),
		Tags:      opts.tags,
		Tests:     opts.tests || opts.fix, // a fix must not break the tests
	}, nil
}

func blocked(pkgs []*govet.Package) string {
	const most = 5
	var names []string
	for _, p := range pkgs {
		names = append(names, p.ImportPath)
	}
	slices.Sort(names)
	if len(names) > most {
		names = append(names[:most], fmt.Sprintf("and %d more", len(names)-most))
	}
	return "not analysed, because an import does not compile: " + strings.Join(names, ", ")
}
