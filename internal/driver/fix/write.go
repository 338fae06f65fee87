package fix

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// stagePrefix starts the name of a file's replacement while it is being written.
// The go command ignores names that start with a dot.
const stagePrefix = ".loopvet-stage-"

// Write makes the planned changes. First it writes every new file in full beside
// the old, and fails with nothing changed if it cannot. Then it renames each into
// place, so that at any moment a file is wholly old or wholly new. A file that
// is no longer what was analysed is left alone, and added to the problems.
func (p *Plan) Write(ctx context.Context) error {
	var changed []*file
	swept := make(map[string]bool)
	for _, f := range p.sortedFiles() {
		if !f.changed() {
			continue
		}
		changed = append(changed, f)
		if dir := filepath.Dir(f.path); !swept[dir] {
			sweep(dir)
			swept[dir] = true
		}
	}

	staged := make(map[*file]string)
	defer func() {
		for _, name := range staged {
			_ = os.Remove(name) // gone already, if it was renamed
		}
	}()
	for _, f := range changed {
		if err := f.verifyUnchanged(); err != nil {
			p.giveUp(f, err)
			continue
		}
		name, err := stage(f.path, f.content)
		if err != nil {
			return fmt.Errorf("nothing is fixed, because %s cannot be replaced: %w", f.path, cause(err))
		}
		staged[f] = name
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, f := range changed {
		if name, ok := staged[f]; ok {
			if err := f.replace(name); err != nil {
				p.giveUp(f, err)
			}
		}
	}
	return nil
}

// cause strips from err the name of a staged file, which means nothing to a user.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// sweep removes the staged files that a killed run left in dir.
func sweep(dir string) {
	entries, _ := os.ReadDir(dir) // if this fails, so will the staging
	for _, e := range entries {
		if strings.HasPrefix(e.Name(), stagePrefix) && e.Type().IsRegular() {
			_ = os.Remove(filepath.Join(dir, e.Name()))
		}
	}
}

// stage writes content to a new file beside path, with its owner and mode.
func stage(path string, content []byte) (name string, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	tmp, err := os.CreateTemp(filepath.Dir(path), stagePrefix)
	if err != nil {
		return "", err
	}
	copyOwner(tmp, info) // before the mode, since it clears setuid
	_, err = tmp.Write(content)
	if err := errors.Join(err, tmp.Chmod(info.Mode()), tmp.Sync(), tmp.Close()); err != nil {
		_ = os.Remove(tmp.Name())
		return "", err
	}
	return tmp.Name(), nil
}

// replace renames the staged file into place, after a last look at the old one.
func (f *file) replace(staged string) error {
	if err := f.verifyUnchanged(); err != nil {
		return err
	}
	return os.Rename(staged, f.path)
}

func (f *file) verifyUnchanged() error {
	now, err := os.ReadFile(f.path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !bytes.Equal(now, f.original) {
		return errChanged
	}
	return err
}
