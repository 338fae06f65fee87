package govet

import (
	"context"
	"errors"
	"fmt"
	"go/version"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// A Package is one that the command line names.
type Package struct {
	ImportPath string
	Dir        string
	Module     *struct{ Main bool } // nil in the standard library

	GoFiles, CgoFiles, TestGoFiles, XTestGoFiles []string

	Error *loadError

	hidden []string // the paths of test files that are to be left out
}

// A loadError is the go command's reason for not loading a package.
type loadError struct {
	Pos, Err    string
	ImportStack []string
}

func (e *loadError) String() string {
	text := e.Err
	// The stack starts at whichever package was asked for, and the message at the cycle.
	if last := len(e.ImportStack) - 1; last > 0 && strings.HasPrefix(text, "import cycle") {
		text += ": " + strings.Join(e.ImportStack[slices.Index(e.ImportStack, e.ImportStack[last]):], " imports ")
	}
	if e.Pos == "" {
		return text
	}
	return e.Pos + ": " + text
}

// Files returns the paths of the package's Go files, tests included.
func (p *Package) Files() []string {
	return p.paths(p.GoFiles, p.CgoFiles, p.TestGoFiles, p.XTestGoFiles)
}

func (p *Package) paths(lists ...[]string) []string {
	names := slices.Concat(lists...)
	for i, name := range names {
		names[i] = p.path(name)
	}
	return names
}

func (p *Package) path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(p.Dir, name)
}

// args names the package to the go command.
func (p *Package) args() []string {
	switch {
	case p.ImportPath == "command-line-arguments":
		return p.Files()
	case strings.HasPrefix(p.ImportPath, "_/"): // outside GOPATH, with modules off
		return []string{p.Dir}
	}
	return []string{p.ImportPath}
}

var unmatched = regexp.MustCompile(`(?m)^go: warning: (".*") matched no packages`)

// List expands patterns. It returns the packages that can be loaded, and a
// problem for each pattern or package that cannot.
func (r *Runner) List(ctx context.Context, patterns []string) ([]*Package, []string, error) {
	const fields = "-json=ImportPath,Dir,Module,GoFiles,CgoFiles,TestGoFiles,XTestGoFiles,Error"
	var pkgs []*Package
	var problems []string
	// With -find the imports are not loaded, which is most of the work.
	out, err := stream(ctx, append(r.command("list", "-e", "-find", fields, "--"), patterns...), func(p *Package) {
		if p.Error != nil {
			problems = append(problems, p.Error.String())
		} else if p.ImportPath != "unsafe" { // which go vet skips
			pkgs = append(pkgs, p)
		}
	})
	if err != nil {
		return nil, nil, err
	}
	for _, m := range unmatched.FindAllStringSubmatch(out.stderr, -1) {
		problems = append(problems, "pattern "+m[1]+" matches no packages")
	}
	if len(pkgs) == 0 && (out.failed || len(problems) > 0) && outsideModule(ctx) {
		return nil, nil, errors.New("no go.mod in this directory or above it: run loopvet inside a module, or make one with 'go mod init'")
	}
	if out.failed {
		return nil, nil, out.err()
	}
	if !r.Tests {
		pkgs, err = dropTests(ctx, pkgs)
	}
	return pkgs, problems, err
}

// MainModules returns the directories of the main modules.
func MainModules(ctx context.Context) ([]string, error) {
	if env, err := readEnv(ctx); err != nil || env.GOMOD == "" {
		return nil, err // modules are off
	}
	var dirs []string
	err := query(ctx, []string{"list", "-m", "-json=Dir"}, func(m struct{ Dir string }) {
		if m.Dir != "" {
			dirs = append(dirs, m.Dir)
		}
	})
	return dirs, err
}

type goEnv struct{ GOMOD, GOWORK, GOMODCACHE, GOVERSION string }

func readEnv(ctx context.Context) (env goEnv, err error) {
	err = query(ctx, []string{"env", "-json", "GOMOD", "GOWORK", "GOMODCACHE", "GOVERSION"}, func(e goEnv) { env = e })
	return env, err
}

func outsideModule(ctx context.Context) bool {
	env, err := readEnv(ctx)
	return err == nil && env.GOMOD == os.DevNull && (env.GOWORK == "" || env.GOWORK == "off")
}

// checkVersion fails if the go command's language is newer than the one whose
// type checker is built into loopvet.
func checkVersion(ctx context.Context) error {
	env, err := readEnv(ctx)
	if err != nil {
		return err
	}
	built, _, _ := strings.Cut(runtime.Version(), " ")
	used, _, _ := strings.Cut(env.GOVERSION, " ")
	if version.IsValid(built) && version.Compare(version.Lang(used), version.Lang(built)) > 0 {
		return fmt.Errorf("the go command is %s, but loopvet was built with %s: install it again", used, built)
	}
	return nil
}
