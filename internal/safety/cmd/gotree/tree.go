package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/loopvet/loopvet/internal/safety/gocmd"
	"github.com/loopvet/loopvet/internal/safety/source"
)

// maxRounds is the number of rounds within which fixes must settle.
const maxRounds = 5

// A tree is the Go tree and a copy of it. Files are named relative to src.
type tree struct {
	original, copy gocmd.Go
	sums           map[string][sha256.Size]byte // of the copy's files, when last looked at
	changed        []string
}

func copyTree(ctx context.Context, dir string) (*tree, error) {
	out, err := gocmd.Go{}.Output(ctx, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	at := func(root string) gocmd.Go { return gocmd.Go{Root: root, Dir: filepath.Join(root, "src")} }
	t := &tree{original: at(strings.TrimSpace(string(out))), copy: at(filepath.Join(dir, "go")), sums: map[string][sha256.Size]byte{}}
	log.Print("copying ", t.original.Root)
	if err := os.CopyFS(t.copy.Root, os.DirFS(t.original.Root)); err != nil {
		return nil, err
	}
	_, err = t.rescan()
	return t, err
}

// rescan returns the Go files of the copy that changed since the last call.
func (t *tree) rescan() (changed []string, err error) {
	src := os.DirFS(t.copy.Dir)
	err = fs.WalkDir(src, ".", func(name string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() || path.Ext(name) != ".go" {
			return err
		}
		text, err := fs.ReadFile(src, name)
		if sum := sha256.Sum256(text); sum != t.sums[name] {
			t.sums[name], changed = sum, append(changed, name)
		}
		return err
	})
	return changed, err
}

// packagesOf returns the packages that hold the files.
func packagesOf(files []string) []string {
	var pkgs []string
	for _, name := range files {
		pkgs = append(pkgs, path.Dir(name))
	}
	slices.Sort(pkgs)
	return slices.Compact(pkgs)
}

// census prints how many findings and fixes each rule has before any is applied.
func (t *tree) census(ctx context.Context, tool string, patterns []string) error {
	log.Print("counting findings")
	findings, err := t.copy.Vet(ctx, append([]string{"-vettool=" + tool, "-level=strict", "-allfixes"}, patterns...)...)
	if err != nil {
		return err
	}
	counts := map[string][4]int{}
	for _, f := range findings {
		column := 0
		if strings.HasPrefix(f.Package, "cmd/") {
			column = 2
		}
		for _, row := range []string{f.Rule(), "~all"} {
			c := counts[row]
			c[column]++
			c[column+1] += min(len(f.Fixes), 1)
			counts[row] = c
		}
	}
	fmt.Printf("%-22s %12s %6s %12s %6s\n", "rule", "std findings", "fixes", "cmd findings", "fixes")
	for _, row := range slices.Sorted(maps.Keys(counts)) {
		c := counts[row]
		fmt.Printf("%-22s %12d %6d %12d %6d\n", strings.TrimPrefix(row, "~"), c[0], c[1], c[2], c[3])
	}
	return nil
}

// fix runs go fix until a round over all the packages changes nothing. Rounds
// in between take only the packages that have just changed.
func (t *tree) fix(ctx context.Context, tool string, patterns []string) error {
	rounds := 0
	for todo := patterns; ; {
		if err := t.copy.Fix(ctx, tool, todo...); err != nil {
			return err
		}
		changed, err := t.rescan()
		if err != nil {
			return err
		}
		switch {
		case len(changed) > 0:
			if rounds++; rounds > maxRounds {
				return fmt.Errorf("still changing after %d rounds: %s", maxRounds, strings.Join(changed, " "))
			}
			log.Printf("round %d changed %d files", rounds, len(changed))
			t.changed = slices.Compact(slices.Sorted(slices.Values(append(t.changed, changed...))))
			todo = packagesOf(changed)
		case slices.Equal(todo, patterns):
			fmt.Printf("settled after %d rounds\n", rounds)
			return nil
		default:
			todo = patterns
		}
	}
}

// eachChange calls visit with both versions of each changed file.
func (t *tree) eachChange(visit func(name string, before, after []byte)) error {
	for _, name := range t.changed {
		before, err := os.ReadFile(filepath.Join(t.original.Dir, name))
		if err != nil {
			return err
		}
		after, err := os.ReadFile(filepath.Join(t.copy.Dir, name))
		if err != nil {
			return err
		}
		visit(name, before, after)
	}
	return nil
}

func (t *tree) writeDiff(file string) error {
	var diff bytes.Buffer
	err := t.eachChange(func(name string, before, after []byte) {
		diff.WriteString(udiff.Unified("a/"+name, "b/"+name, string(before), string(after)))
	})
	if err != nil {
		return err
	}
	return os.WriteFile(file, diff.Bytes(), 0o666)
}

// textProblems lists lost comments, and files that gofmt would now change.
func (t *tree) textProblems() (problems []string, err error) {
	err = t.eachChange(func(name string, before, after []byte) {
		for _, comment := range source.LostComments(before, after) {
			problems = append(problems, fmt.Sprintf("%s: lost the comment %q", name, comment))
		}
		if source.Formatted(before) && !source.Formatted(after) {
			problems = append(problems, name+": gofmt would change it")
		}
	})
	return problems, err
}
