// Gotree tries loopvet on real code. It copies the Go tree, applies every
// strict fix until nothing changes, builds the copy, and runs the short tests
// of the packages that changed. It fails on a lost comment, and on any test
// failure or finding of gofmt, go vet or staticcheck that the original tree
// does not have.
//
// Usage, from within this module:
//
//	go run ./internal/safety/cmd/gotree [flags] [packages]
//
// The packages are std and cmd unless given.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"

	"github.com/loopvet/loopvet/internal/safety/gocmd"
)

var (
	keep        = flag.String("dir", "", "a new `folder` in which to keep the fixed tree and fixes.diff")
	staticcheck = flag.String("staticcheck", "staticcheck", "the staticcheck `command`; empty to do without")
	runTests    = flag.Bool("test", true, "run the tests of the changed packages")
)

func main() {
	log.SetFlags(log.Ltime)
	flag.Parse()
	patterns := flag.Args()
	if len(patterns) == 0 {
		patterns = []string{"std", "cmd"}
	}
	if err := run(patterns); err != nil {
		log.Fatal(err)
	}
}

func run(patterns []string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if *staticcheck != "" {
		if *staticcheck, err = exec.LookPath(*staticcheck); err != nil {
			return fmt.Errorf("%w: install it, or pass -staticcheck= to do without", err)
		}
	}
	dir, err := workDir()
	if err != nil {
		return err
	}
	if *keep == "" {
		defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	}
	tool, err := gocmd.BuildLoopvet(ctx, dir)
	if err != nil {
		return err
	}
	t, err := copyTree(ctx, dir)
	if err != nil {
		return err
	}
	if err := t.census(ctx, tool, patterns); err != nil {
		return err
	}
	if err := t.fix(ctx, tool, patterns); err != nil {
		return err
	}
	if err := t.writeDiff(filepath.Join(dir, "fixes.diff")); err != nil {
		return err
	}
	return t.check(ctx)
}

func workDir() (string, error) {
	if *keep == "" {
		return os.MkdirTemp("", "loopvet-gotree")
	}
	if err := os.Mkdir(*keep, 0o777); err != nil {
		return "", err
	}
	return filepath.Abs(*keep)
}

// check looks for anything that is wrong with the fixed tree and was not before.
func (t *tree) check(ctx context.Context) error {
	pkgs := packagesOf(t.changed)
	if len(pkgs) == 0 {
		return errors.New("nothing was fixed, so nothing is shown")
	}
	fmt.Printf("changed: %d files in %d packages\n", len(t.changed), len(pkgs))
	problems, err := t.textProblems()
	if err != nil {
		return err
	}
	for _, e := range t.examiners(pkgs) {
		log.Print(e.name)
		news, err := t.regressions(ctx, e, pkgs)
		if err != nil {
			return err
		}
		problems = append(problems, news...)
	}
	if len(problems) > 0 {
		return fmt.Errorf("%d new problems:\n%s", len(problems), strings.Join(problems, "\n"))
	}
	fmt.Println("no new problem")
	return nil
}

func (t *tree) examiners(pkgs []string) []examiner {
	all := []examiner{{"go vet", vet}}
	if *staticcheck != "" {
		all = append(all, examiner{"staticcheck", lint})
	}
	// The tests of cmd run the installed tools, which must be the fixed ones.
	if slices.ContainsFunc(pkgs, func(pkg string) bool { return strings.HasPrefix(pkg, "cmd/") }) {
		all = append(all, examiner{"go install", install})
	}
	if *runTests {
		all = append(all, examiner{"go test", test})
	}
	return all
}
