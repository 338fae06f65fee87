package govet

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An Overlay gives, by path, the content to analyse in place of a file's own.
type Overlay map[string][]byte

const overlayPrefix = "loopvet-overlay"

// overlayDir matches the directory of an overlaid file in an error message.
var overlayDir = regexp.MustCompile(`\S*` + overlayPrefix + `\d+[/\\]\d+[/\\]`)

// write stores the overlay in dir, together with the removal of the hidden
// files, and returns the go command's flag for it.
func (o Overlay) write(dir string, hidden []string) (string, error) {
	replace := make(map[string]string)
	for _, path := range hidden {
		replace[path] = ""
	}
	for path, content := range o {
		// The vet tool sees only the copy, so it keeps the base name.
		stored := filepath.Join(dir, strconv.Itoa(len(replace)), filepath.Base(path))
		if err := os.Mkdir(filepath.Dir(stored), 0o700); err != nil {
			return "", err
		}
		if err := os.WriteFile(stored, content, 0o600); err != nil {
			return "", err
		}
		replace[path] = stored
	}
	data, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", err
	}
	index := filepath.Join(dir, "overlay.json")
	return "-overlay=" + index, os.WriteFile(index, data, 0o600)
}

// dropTests takes the test files out of pkgs, and returns the packages that have
// files left. As go vet has no flag for this, Check hides them with an overlay.
// The module cache cannot be overlaid, so packages there keep their tests.
func dropTests(ctx context.Context, pkgs []*Package) ([]*Package, error) {
	env, err := readEnv(ctx)
	if err != nil {
		return nil, err
	}
	for _, p := range pkgs {
		if !strings.HasPrefix(p.Dir, env.GOMODCACHE+string(filepath.Separator)) {
			p.hidden = p.paths(p.TestGoFiles, p.XTestGoFiles)
			p.TestGoFiles, p.XTestGoFiles = nil, nil
		}
	}
	return slices.DeleteFunc(pkgs, func(p *Package) bool { return len(p.Files()) == 0 }), nil
}
