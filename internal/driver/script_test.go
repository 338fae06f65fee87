package driver_test

import (
	"flag"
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

var update = flag.Bool("update", false, "rewrite the expected output in the scripts")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"loopvet": func() { os.Exit(driver.Main(loopvet.Analyzers())) },
		"toyvet":  func() { os.Exit(driver.Main([]*analysis.Analyzer{toy})) },
	})
}

func TestScript(t *testing.T) { runScripts(t, "script") }

// runScripts runs the scripts in a folder of testdata, with the real go command
// and its caches. In them, $LOOPVET and $TOYVET are the paths of the commands,
// and $ROOT is the checkout.
func runScripts(t *testing.T, folder string) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	vars := []string{"ROOT=" + root, "GOTOOLCHAIN=local", "GOFLAGS=-buildvcs=false"}
	shared := []string{"GOCACHE", "GOMODCACHE", "GOPROXY", "GOSUMDB"}
	out, err := exec.Command("go", append([]string{"env"}, shared...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	for i, value := range strings.Split(string(out), "\n")[:len(shared)] {
		vars = append(vars, shared[i]+"="+value)
	}
	for _, name := range []string{"loopvet", "toyvet"} {
		path, err := exec.LookPath(name)
		if err != nil {
			t.Fatal(err)
		}
		vars = append(vars, strings.ToUpper(name)+"="+path)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join(root, "testdata", folder),
		UpdateScripts:       *update,
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, vars...)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "unescape": unescape},
	})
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
