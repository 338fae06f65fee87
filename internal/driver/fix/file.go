package fix

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/loopvet/loopvet/internal/driver/finding"
	"github.com/loopvet/loopvet/internal/driver/govet"
)

// maxRounds stops fixes that would go on for ever. Real ones need a few rounds.
const maxRounds = 200

var (
	errChanged   = errors.New("it changed while loopvet was running")
	errUnsettled = errors.New("its fixes do not settle")
)

// A file is a source file on disk, with its content so far.
type file struct {
	path    string  // of the file itself, if a package has a link to it
	aliases []alias // almost always one
	modules []string

	original  []byte // nil until loaded
	content   []byte // has been type-checked
	trial     *trial // has not
	rules     []string
	history   []string // the digests of earlier contents
	abandoned bool
}

// An alias is a path under which a package has a file.
type alias struct {
	path string
	pkg  *govet.Package
}

// A trial is a file's content with one more round of fixes.
type trial struct {
	content []byte
	fixed   []finding.Finding
}

// index returns the files of pkgs by path. Links to one file share its entry.
func index(pkgs []*govet.Package, modules []string) map[string]*file {
	files := make(map[string]*file)
	byTarget := make(map[string]*file)
	modules = slices.Clone(modules)
	for i, dir := range modules {
		modules[i] = resolve(dir)
	}
	for _, pkg := range pkgs {
		dir := resolve(pkg.Dir)
		for _, path := range pkg.Files() {
			target := filepath.Join(dir, filepath.Base(path))
			if info, err := os.Lstat(path); err == nil && info.Mode()&os.ModeSymlink != 0 {
				target = resolve(path)
			}
			if byTarget[target] == nil {
				byTarget[target] = &file{path: target, modules: modules}
			}
			files[path] = byTarget[target]
			files[path].aliases = append(files[path].aliases, alias{path, pkg})
		}
	}
	return files
}

// resolve follows the symbolic links in path, if it can.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// inside reports whether the file belongs to a main module, and is not vendored.
func (f *file) inside() bool {
	for dir := filepath.Dir(f.path); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if exists(filepath.Join(dir, "go.mod")) {
			return slices.Contains(f.modules, dir)
		}
		if filepath.Base(dir) == "vendor" && exists(filepath.Join(dir, "modules.txt")) {
			return false
		}
	}
	return slices.Contains(f.modules, filepath.VolumeName(f.path)+string(filepath.Separator))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// load reads the file, once, and fails unless the fixes were cut from its content.
func (f *file) load(offers []finding.Finding) (err error) {
	if f.original == nil {
		if f.original, err = os.ReadFile(f.path); err != nil {
			return err
		}
		f.content = f.original
	}
	digest := finding.Digest(f.content)
	if slices.ContainsFunc(offers, func(offer finding.Finding) bool { return offer.Fixes[0].Digest != digest }) {
		return errChanged
	}
	return nil
}

// identify names a fix in a way that survives edits elsewhere in the file.
func (f *file) identify(found finding.Finding) string {
	var id strings.Builder
	fmt.Fprintf(&id, "%q %s", f.path, found.ID())
	for _, e := range found.Fixes[0].Edits {
		fmt.Fprintf(&id, " %q %q", f.content[e.Start:e.End], e.New)
	}
	return id.String()
}

// try puts on trial as many of the fixes as do not collide.
func (f *file) try(offers []finding.Finding) error {
	var fixed []finding.Finding
	var edits []finding.Edit
	for _, offer := range offers {
		if merged, ok := merge(edits, offer.Fixes[0].Edits); ok {
			fixed, edits = append(fixed, offer), merged
		}
	}
	content := reformat(f.content, apply(f.content, edits))
	f.history = append(f.history, finding.Digest(f.content))
	if len(f.history) > maxRounds || slices.Contains(f.history, finding.Digest(content)) {
		return errUnsettled
	}
	f.trial = &trial{content, fixed}
	return nil
}

// merge adds one fix's edits to those of others, unless any two overlap or
// start together. An insertion that both make, such as an import, is made once.
func merge(edits, more []finding.Edit) ([]finding.Edit, bool) {
	merged := slices.Clone(edits)
	for _, e := range more {
		if slices.Contains(edits, e) {
			continue
		}
		if slices.ContainsFunc(edits, func(o finding.Edit) bool { return o.Start == e.Start || o.Start < e.End && e.Start < o.End }) {
			return nil, false
		}
		merged = append(merged, e)
	}
	slices.SortStableFunc(merged, func(a, b finding.Edit) int { return cmp.Compare(a.Start, b.Start) })
	return merged, true
}

// apply makes edits, which are in order and disjoint.
func apply(content []byte, edits []finding.Edit) []byte {
	var out []byte
	done := 0
	for _, e := range edits {
		out = append(append(out, content[done:e.Start]...), e.New...)
		done = e.End
	}
	return append(out, content[done:]...)
}

// accept keeps the fixes that are on trial.
func (f *file) accept() {
	if f.trial == nil {
		return
	}
	for _, found := range f.trial.fixed {
		f.rules = append(f.rules, found.ID())
	}
	f.content, f.trial = f.trial.content, nil
}

func (f *file) abandon() {
	f.content, f.trial, f.rules, f.abandoned = f.original, nil, nil, true
}

func (f *file) changed() bool { return !bytes.Equal(f.content, f.original) }
