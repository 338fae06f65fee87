package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/loopvet/loopvet/internal/safety/gocmd"
)

// A complaint is a finding or a failed test.
type complaint struct {
	pkg    string
	key    string // the same in both trees, wherever the code has moved
	detail string
}

// An examiner runs a tool on packages of one tree.
type examiner struct {
	name string
	run  func(ctx context.Context, g gocmd.Go, pkgs []string) ([]complaint, error)
}

// regressions returns what e holds against the copy but not against the
// original. The original is examined only where the copy has a complaint.
func (t *tree) regressions(ctx context.Context, e examiner, pkgs []string) ([]string, error) {
	after, err := e.run(ctx, t.copy, pkgs)
	if err != nil {
		return nil, err
	}
	var before []complaint
	if len(after) > 0 {
		if before, err = e.run(ctx, t.original, affected(after)); err != nil {
			return nil, err
		}
	}
	var news []string
	for _, c := range subtract(after, before) {
		news = append(news, fmt.Sprintf("%s: %s: %s", e.name, c.pkg, c.detail))
	}
	fmt.Printf("%s: %d complaints, %d of them new\n", e.name, len(after), len(news))
	return news, nil
}

func affected(complaints []complaint) []string {
	var pkgs []string
	for _, c := range complaints {
		pkgs = append(pkgs, c.pkg)
	}
	slices.Sort(pkgs)
	return slices.Compact(pkgs)
}

// subtract takes one complaint out of after for each like it in before.
func subtract(after, before []complaint) []complaint {
	old := map[[2]string]int{}
	for _, c := range before {
		old[[2]string{c.pkg, c.key}]++
	}
	return slices.DeleteFunc(slices.Clone(after), func(c complaint) bool {
		key := [2]string{c.pkg, c.key}
		old[key]--
		return old[key] >= 0
	})
}

var positions = regexp.MustCompile(`\S*\.go:[\d:]+`)

// finding returns the complaint for a message at posn, which starts with the path of a file in g.
func finding(g gocmd.Go, posn, message string) complaint {
	posn = filepath.ToSlash(strings.TrimPrefix(posn, g.Dir+string(filepath.Separator)))
	file, _, _ := strings.Cut(posn, ":")
	return complaint{path.Dir(file), file + positions.ReplaceAllString(message, ""), posn + ": " + message}
}

func vet(ctx context.Context, g gocmd.Go, pkgs []string) ([]complaint, error) {
	findings, err := g.Vet(ctx, pkgs...)
	var all []complaint
	for _, f := range findings {
		all = append(all, finding(g, f.Posn, f.Message))
	}
	return all, err
}

func lint(ctx context.Context, g gocmd.Go, pkgs []string) ([]complaint, error) {
	cmd := g.Command(ctx, *staticcheck, append([]string{"-f=json"}, pkgs...)...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if !failedWithOutput(out, err) && err != nil {
		return nil, fmt.Errorf("staticcheck: %w", err)
	}
	var all []complaint
	for dec := json.NewDecoder(bytes.NewReader(out)); dec.More(); {
		var f struct {
			Code, Message string
			Location      struct {
				File string
				Line int
			}
		}
		if err := dec.Decode(&f); err != nil {
			return nil, fmt.Errorf("staticcheck: %w", err)
		}
		if f.Code == "compile" {
			return nil, fmt.Errorf("staticcheck could not load the code: %s", f.Message)
		}
		all = append(all, finding(g, fmt.Sprintf("%s:%d", f.Location.File, f.Location.Line), f.Message+" ("+f.Code+")"))
	}
	return all, nil
}

// failedWithOutput reports whether a command ran, and failed for reasons that it printed.
func failedWithOutput(out []byte, err error) bool {
	exit, ok := errors.AsType[*exec.ExitError](err)
	return ok && exit.ExitCode() == 1 && len(out) > 0
}

// install builds the toolchain from the tree's source. It has no complaints, only errors.
func install(ctx context.Context, g gocmd.Go, _ []string) ([]complaint, error) {
	_, err := g.Output(ctx, "install", "cmd")
	return nil, err
}

// test returns the tests that fail twice running. A package that fails with no
// failing test, as when it does not build, counts as a test without a name.
func test(ctx context.Context, g gocmd.Go, pkgs []string) ([]complaint, error) {
	first, err := testOnce(ctx, g, pkgs)
	if err != nil || len(first) == 0 {
		return nil, err
	}
	second, err := testOnce(ctx, g, affected(first))
	flaky := subtract(first, second)
	for _, c := range flaky {
		fmt.Printf("failed once and then passed: %s %s\n", c.pkg, c.key)
	}
	return second, err
}

func testOnce(ctx context.Context, g gocmd.Go, pkgs []string) ([]complaint, error) {
	out, err := g.Output(ctx, append([]string{"test", "-json", "-short", "-vet=off", "-timeout=60m"}, pkgs...)...)
	if !failedWithOutput(out, err) && err != nil {
		return nil, err
	}
	failed, passed, parseErr := testResults(out)
	if parseErr != nil || len(failed) == 0 && err != nil {
		return nil, errors.Join(parseErr, err)
	}
	fmt.Printf("in %s: %d tests passed and %d failed, in %d packages\n", g.Root, passed, len(failed), len(pkgs))
	return failed, nil
}

// testResults reads the output of go test -json.
func testResults(out []byte) (failed []complaint, passed int, err error) {
	output := map[[2]string][]string{}
	for dec := json.NewDecoder(bytes.NewReader(out)); dec.More(); {
		var e struct{ Action, Package, Test, Output string }
		if err := dec.Decode(&e); err != nil {
			return nil, 0, fmt.Errorf("go test: %w", err)
		}
		id := [2]string{e.Package, e.Test}
		switch e.Action {
		case "output":
			output[id] = append(output[id], e.Output)
		case "pass":
			passed += min(len(e.Test), 1)
		case "fail":
			last := output[id][max(len(output[id])-20, 0):]
			failed = append(failed, complaint{e.Package, e.Test, e.Test + "\n" + strings.Join(last, "")})
		}
	}
	return failed, passed, nil
}
