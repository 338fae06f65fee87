package driver

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/loopvet/loopvet/internal/driver/output"
)

// say tells the user something other than a finding.
func say(text string) {
	lines := strings.Split(shorten(text), "\n")
	for i, line := range lines {
		lines[i] = output.Printable(line)
	}
	fmt.Fprintf(os.Stderr, "loopvet: %s\n", strings.Join(lines, "\n\t"))
}

// shorten makes the paths in a message relative, where they are below the
// working directory.
func shorten(text string) string {
	dir, err := os.Getwd()
	if err != nil || filepath.Dir(dir) == dir {
		return text
	}
	const sep = string(filepath.Separator)
	// A path follows a space, so that /src/ is not cut out of /usr/go/src/.
	return strings.NewReplacer(" "+dir+sep, " ", " "+realPath(dir)+sep, " ", "\n"+dir+sep, "\n").Replace(" " + text)[1:]
}

// realPath returns dir without symbolic links, as the paths of changed files are.
func realPath(dir string) string {
	if target, err := filepath.EvalSymlinks(dir); err == nil {
		return target
	}
	return dir
}
