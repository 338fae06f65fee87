package output

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	udiff "github.com/aymanbagabas/go-udiff"

	"github.com/loopvet/loopvet/internal/driver/fix"
)

// Patch writes changes as a unified diff, and returns the directory in which
// git apply or patch -p1 takes it. That is dir, unless a file lies outside it.
func Patch(w io.Writer, dir string, changes []fix.Change) (string, error) {
	for _, c := range changes {
		dir = commonDir(dir, c.Path)
	}
	// There is no "diff --git" line, with which git would take the paths to be
	// from the top of the repository.
	for _, c := range changes {
		name := filepath.ToSlash(Relative(dir, c.Path))
		diff := udiff.Unified(label("a/"+name), label("b/"+name), string(c.Old), string(c.New))
		if _, err := io.WriteString(w, diff); err != nil {
			return "", err
		}
	}
	return dir, nil
}

// label writes a file name as git does in a diff's header.
func label(name string) string {
	var quoted strings.Builder
	for _, b := range []byte(name) {
		if b < ' ' || b == 0x7f || b == '"' || b == '\\' {
			fmt.Fprintf(&quoted, `\%03o`, b)
		} else {
			quoted.WriteByte(b)
		}
	}
	switch {
	case quoted.String() != name:
		return `"` + quoted.String() + `"`
	case strings.Contains(name, " "):
		return name + "\t"
	}
	return name
}
