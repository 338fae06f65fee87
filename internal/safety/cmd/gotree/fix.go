package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/loopvet/loopvet/internal/safety"
	"github.com/loopvet/loopvet/internal/safety/gocmd"
	"github.com/loopvet/loopvet/internal/safety/source"
)

// fix runs go fix until a round changes nothing. Each round compiles the result
// of the one before, and takes all the packages, since a fix can alter what is
// known of a function that others call.
func fix(ctx context.Context, t *tree) ([]string, error) {
	tool, err := gocmd.BuildLoopvet(ctx, t.dir)
	if err != nil {
		return nil, err
	}
	known, err := t.changes()
	if err != nil {
		return nil, err
	}
	for round := 1; ; round++ {
		if err := t.copy.Fix(ctx, tool, t.patterns...); err != nil {
			return nil, err
		}
		all, err := t.changes()
		if err != nil {
			return nil, err
		}
		news := slices.DeleteFunc(slices.Clone(all), func(c change) bool { return slices.Contains(known, c) })
		log.Printf("round %d changed %d files", round, len(news))
		switch {
		case slices.Equal(all, known):
			fmt.Printf("settled after %d rounds, with %d files changed in %d packages\n", round-1, len(all), len(packagesOf(all)))
			return nil, nil
		case round > safety.MaxRounds:
			return []string{fmt.Sprintf("still changing after %d rounds: %v", safety.MaxRounds, packagesOf(news))}, nil
		}
		known = all
	}
}

// checkText writes the diff, and lists lost comments and files that gofmt would now change.
func checkText(_ context.Context, t *tree) (problems []string, err error) {
	changes, err := t.someChanges()
	if err != nil {
		return nil, err
	}
	var diff strings.Builder
	for _, c := range changes {
		diff.WriteString(udiff.Unified("a/"+c.name, "b/"+c.name, c.before, c.after))
		before, after := []byte(c.before), []byte(c.after)
		for _, comment := range source.LostComments(before, after) {
			problems = append(problems, fmt.Sprintf("%s: lost the comment %q", c.name, comment))
		}
		if source.Formatted(before) && !source.Formatted(after) {
			problems = append(problems, c.name+": gofmt would change it")
		}
	}
	return problems, os.WriteFile(filepath.Join(t.dir, "fixes.diff"), []byte(diff.String()), 0o666)
}
