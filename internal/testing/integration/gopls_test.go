//go:build integration

package integration

import (
	"slices"
	"strings"
	"testing"
)

func editSmall(t *testing.T) *editor {
	t.Helper()
	e := startEditor(newModule(t, "testdata/small"), gopls, object{})
	e.open("small.go")
	return e
}

func TestGoplsDiagnostics(t *testing.T) {
	e := editSmall(t)
	checkRules(t, e.rules("small.go"), smallTidy...)
	for rule, want := range map[string]struct {
		severity  int
		underline string
	}{
		"leakyvar/scope":     {severityInformation, "for i = 0; i < len(xs); i += 2"},
		"dupcode/skip":       {severityWarning, "continue"},
		"nested/overrun":     {severityWarning, "s[i]"},
		"statefulcond/bound": {severityWarning, "k < rand.Intn(9)"},
	} {
		d := e.finding("small.go", rule)
		if underline := d.Range.of(e.buffers["small.go"]); d.Severity != want.severity || underline != want.underline {
			t.Errorf("%s: severity %d under %q, want %d under %q", rule, d.Severity, underline, want.severity, want.underline)
		}
	}
}

// The loop is typed into the buffer, after text whose bytes, runes and UTF-16 units all differ in number.
func TestGoplsFixesUnsavedBuffer(t *testing.T) {
	const (
		saved = "// Package small is in Straße 𝟙.\npackage small\n"
		typed = saved + `
func größe(xs []string) (n int) {
	var ñ int
	/* 🙂 */ for ñ = 0; ñ < len(xs); ñ += len("🙂") {
		n += len(xs[ñ] + "é") // 数
	}
	return n
}
`
		fixed = saved + `
func größe(xs []string) (n int) {
	/* 🙂 */ for ñ := 0; ñ < len(xs); ñ += len("🙂") {
		n += len(xs[ñ] + "é") // 数
	}
	return n
}
`
	)
	checkFormatted(t, fixed)
	for name, lineEnd := range map[string]string{"LF": "\n", "CRLF": "\r\n"} {
		t.Run(name, func(t *testing.T) {
			spell := strings.NewReplacer("\n", lineEnd).Replace
			m := newModule(t, "testdata/small")
			m.write("small.go", spell(saved))
			e := startEditor(m, gopls, object{})
			e.open("small.go")
			checkRules(t, e.rules("small.go"))

			e.change("small.go", spell(typed))
			underline := e.finding("small.go", "leakyvar/scope").Range.of(spell(typed))
			if want := `for ñ = 0; ñ < len(xs); ñ += len("🙂")`; underline != want {
				t.Errorf("underlined %q, want %q", underline, want)
			}
			e.quickFix("small.go", "leakyvar/scope")
			if got := e.buffers["small.go"]; got != spell(fixed) {
				t.Errorf("after the fix:\n%q\nwant:\n%q", got, spell(fixed))
			}
			checkRules(t, e.rules("small.go"))
			if m.read("small.go") != spell(saved) {
				t.Error("the file on disk has changed")
			}
		})
	}
}

func TestGoplsTitlesRepairs(t *testing.T) {
	e := editSmall(t)
	for _, rule := range smallTidy {
		title := e.quickFix("small.go", rule)
		if strings.Contains(title, "changes behaviour") != slices.Contains(smallBugs, rule) {
			t.Errorf("the edit for %s has the title %q", rule, title)
		}
		if slices.Contains(e.rules("small.go"), rule) {
			t.Errorf("%s is still reported in\n%s", rule, e.buffers["small.go"])
		}
		checkFormatted(t, e.buffers["small.go"])
	}
}

func TestGoplsFixAllMakesNoRepair(t *testing.T) {
	e := editSmall(t)
	// One of gopls's own findings shows that "fix all" is at work.
	text := e.buffers["small.go"] + "\nvar hosts = []host{host{}}\n"
	e.change("small.go", text)
	actions := e.actions("small.go", "source.fixAll", e.published[e.uri("small.go")]...)
	if len(actions) != 1 || actions[0].applyTo(text) != strings.Replace(text, "{host{}}", "{{}}", 1) {
		t.Errorf("fix all would do %v, want only the simpler literal", actions)
	}
}

func TestGoplsOffersOverlappingFixes(t *testing.T) {
	m := newModule(t, "testdata/overlap")
	e := startEditor(m, gopls, object{})
	e.open("overlap.go")
	offered := e.actions("overlap.go", "quickfix", e.findings("overlap.go")...)
	if len(offered) != 2 || offered[0].edits()[0].Range.Start != offered[1].edits()[0].Range.Start {
		t.Fatalf("got the quick fixes %v, want two that start at one place", offered)
	}
	for _, order := range [][]string{{"leakyvar/scope", "leakyvar/setup"}, {"leakyvar/setup", "leakyvar/scope"}} {
		e.change("overlap.go", m.read("overlap.go"))
		for i, rule := range order {
			checkRules(t, e.rules("overlap.go"), order[i:]...)
			e.quickFix("overlap.go", rule)
			checkFormatted(t, e.buffers["overlap.go"])
		}
		checkRules(t, e.rules("overlap.go"))
	}
}

func TestGoplsAnalysesSetting(t *testing.T) {
	e := editSmall(t)
	for i, rule := range smallTidy {
		pass, _, _ := strings.Cut(rule, "/")
		e.configure(object{"analyses": object{pass: false}})
		checkRules(t, e.rules("small.go"), slices.Concat(smallTidy[:i], smallTidy[i+1:])...)
	}
	e.configure(object{"analyses": object{}}) // gopls keeps a setting that is only left out
	checkRules(t, e.rules("small.go"), smallTidy...)
}

// rulesOfSmall returns the rule of each finding that the command has in that fixture.
func rulesOfSmall(t *testing.T, flags ...string) (rules []string) {
	t.Helper()
	for _, line := range vetFindings(t, execute(t, newModule(t, "testdata/small").dir, nil, loopvet(t), append(flags, "-json", ".")...)) {
		rules = append(rules, ruleOf(line))
	}
	return rules
}

func TestGoplsStrictSetting(t *testing.T) {
	e := editSmall(t)
	e.configure(object{"analyses": object{"loopvetstrict": true}})
	checkRules(t, e.rules("small.go"), rulesOfSmall(t, "-level=strict")...)
	e.configure(object{"analyses": object{}})
	checkRules(t, e.rules("small.go"), smallTidy...)
}

func TestMkgoplsFlags(t *testing.T) {
	e := startEditor(newModule(t, "testdata/small"), builtStrict, object{})
	e.open("small.go")
	checkRules(t, e.rules("small.go"), rulesOfSmall(t, "-level=strict", "-disable=nested,dupcode/skip")...)
}

// gopls hides an analyzer's panic, and drops its findings for the package. So a
// second file, which is not edited, must keep its findings whenever the package compiles.
func TestGoplsSurvivesHalfTypedCode(t *testing.T) {
	m := newModule(t, "testdata/small")
	whole := strings.NewReplacer("evens", "evens2", "mask", "mask2", "host", "host2", "running", "running2",
		"roll", "roll2", "nextWord", "nextWord2").Replace(m.read("small.go"))
	m.write("draft.go", whole)
	e := startEditor(m, gopls, object{})
	e.open("draft.go")
	compiled, broken := 0, 0
	for _, draft := range drafts(whole) {
		if e.change("draft.go", draft); !e.compiles() {
			broken++
			continue
		}
		compiled++
		if got := e.rules("small.go"); len(got) != len(smallTidy) {
			t.Fatalf("small.go has the findings %q beside\n%s", got, draft)
		}
	}
	if compiled == 0 || broken == 0 {
		t.Errorf("%d drafts compiled and %d did not; want some of each", compiled, broken)
	}
	e.change("draft.go", whole)
	checkRules(t, e.rules("draft.go"), smallTidy...)
}

// drafts returns text with each line of code in turn missing, half typed, and half typed at the end of the file.
func drafts(text string) (all []string) {
	_, code, _ := strings.Cut(text, "package small\n")
	start := len(text) - len(code)
	for line := range strings.Lines(code) {
		half, end := start+len(line)/2, start+len(line)
		all = append(all, text[:start]+text[end:], text[:half]+text[end-1:], text[:half])
		start = end
	}
	return all
}

func TestGoplsVersion(t *testing.T) {
	r := execute(t, scratch, privateHome(t), gopls(t), "version")
	if want := "golang.org/x/tools/gopls v0.23.0+loopvet\n"; r.stdout != want {
		t.Errorf("got %v\nwant %q", r, want)
	}
}

func TestMkgoplsRefusesOldGopls(t *testing.T) {
	dir := t.TempDir()
	r := execute(t, dir, []string{"TMPDIR=" + dir}, mkgopls(t), "-version=v0.18.1", "-o", "bin/gopls")
	if r.status != 1 || !strings.Contains(r.stderr, "cannot build gopls v0.18.1") || !strings.Contains(r.stderr, "v0.23.0 is known to work") {
		t.Error(r)
	}
	mustBeEmpty(t, dir)
}
