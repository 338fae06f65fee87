package output_test

import (
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/loopvet/loopvet/internal/driver/output"
)

func TestRelative(t *testing.T) {
	for _, c := range []struct{ dir, path, want string }{
		{"/home/m", "/home/m/a/a.go", "a/a.go"},
		{"/home/m/b", "/home/m/a/a.go", "../a/a.go"},
		{"/home/m", "/home/mm/a.go", "../mm/a.go"},
		{"/home/m", "/usr/go/a.go", "/usr/go/a.go"},
		{"/", "/usr/go/a.go", "usr/go/a.go"},
	} {
		if got := filepath.ToSlash(output.Relative(filepath.FromSlash(c.dir), filepath.FromSlash(c.path))); got != c.want {
			t.Errorf("Relative(%q, %q) = %q, want %q", c.dir, c.path, got, c.want)
		}
	}
}

func TestPrintable(t *testing.T) {
	for text, want := range map[string]string{
		"é\t世 \\n":         "é\t世 \\n",
		"\x1b[2J\r\n":      `\x1b[2J\r\n`,
		"\u009b\u202e\xff": `\u009b\u202e\xff`,
	} {
		if got := output.Printable(text); got != want {
			t.Errorf("Printable(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestProgress(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var short, long strings.Builder
		quick, slow := output.StartProgress(&short, time.Second), output.StartProgress(&long, time.Second)
		time.Sleep(time.Second / 2)
		quick.Stop()
		time.Sleep(time.Second)
		slow.Update(3, 10)
		time.Sleep(time.Second)
		slow.Stop()

		if got := short.String(); got != "" {
			t.Errorf("a short run showed %q", got)
		}
		const last = "loopvet: 3 of 10 packages, 2s"
		want := "\rloopvet: loading, 1s\r" + last + "\r" + strings.Repeat(" ", len(last)) + "\r"
		if got := long.String(); got != want {
			t.Errorf("a long run showed %q, want %q", got, want)
		}
	})
}
