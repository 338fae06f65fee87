package driver_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/tools/go/analysis"

	"github.com/loopvet/loopvet"
	"github.com/loopvet/loopvet/internal/driver"
)

var (
	update = flag.Bool("update", false, "rewrite the expected output in the scripts")
	slow   = flag.Bool("slow", false, "also run the scripts that fetch modules or install loopvet")
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"loopvet":   func() { os.Exit(driver.Main(loopvet.Analyzers())) },
		"toyvet":    func() { os.Exit(driver.Main([]*analysis.Analyzer{toy})) },
		"cacheprog": serveCache,
	})
}

// TestScript runs testdata/script with the real go command and its caches. In a
// script, $LOOPVET and $TOYVET are the paths of the commands, $ROOT is the
// checkout, and the condition [slow] is the flag of that name.
func TestScript(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	vars := append(goSettings(t),
		"ROOT="+root, "LOOPVET="+program(t, "loopvet"), "TOYVET="+program(t, "toyvet"),
		"GOTOOLCHAIN=local", "GOFLAGS=-buildvcs=false",
	)
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join(root, "testdata", "script"),
		UpdateScripts:       *update,
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, vars...)
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "slow" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			return *slow, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "unescape": unescape},
	})
}

// goSettings returns what a script needs to share the user's toolchain, caches and network.
func goSettings(t *testing.T) (vars []string) {
	names := []string{"GOROOT", "GOCACHE", "GOMODCACHE", "GOPROXY", "GOSUMDB"}
	out, err := exec.Command("go", append([]string{"env"}, names...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	for i, value := range strings.Split(string(out), "\n")[:len(names)] {
		vars = append(vars, names[i]+"="+value)
	}
	for _, name := range []string{"HTTPS_PROXY", "https_proxy", "NO_PROXY", "no_proxy", "SSL_CERT_FILE", "SSL_CERT_DIR"} {
		vars = append(vars, name+"="+os.Getenv(name))
	}
	return vars
}

// program returns the path of one of the commands of TestMain.
func program(t *testing.T, name string) string {
	path, err := exec.LookPath(name)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// exits is "exits CODE PROGRAM ARGS...", which is exec with an exact exit code.
func exits(ts *testscript.TestScript, neg bool, args []string) {
	if neg || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARGS...")
	}
	got := "exit status 0"
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		got = err.Error()
	}
	if want := "exit status " + args[0]; got != want {
		ts.Fatalf("got %s, want %s", got, want)
	}
}

// unescape is "unescape FILE...", which puts in the characters that a script spells out.
func unescape(ts *testscript.TestScript, _ bool, files []string) {
	characters := strings.NewReplacer("<CR>", "\r", "<ESC>", "\x1b", "<BOM>", "\uFEFF", "<EOF>\n", "")
	for _, file := range files {
		ts.Check(os.WriteFile(ts.MkAbs(file), []byte(characters.Replace(ts.ReadFile(file))), 0o666))
	}
}
