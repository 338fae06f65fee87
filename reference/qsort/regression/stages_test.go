package regression

import (
	"flag"
	"regexp"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"github.com/loopvet/loopvet/reference/qsort/internal/page"
)

var update = flag.Bool("update", false, "rewrite the listings and verdicts of docs/quicksort.md")

func TestStatefulcondUnpacksHoare(t *testing.T) {
	dir := fixedCopy(t, "-statefulcond", "-level=strict")
	unpacked := dir.scheme(t, "Hoare")
	if hidden := regexp.MustCompile(`\b(for|if) .*step\(`).FindString(unpacked.text); hidden != "" {
		t.Errorf("a condition still steps: %s", hidden)
	}
	checkPage(t, map[string]string{"unpacked": listing(scans(t, unpacked))})
	requireTestsPass(t, dir)
}

func TestNestedMakesTheSingleLoop(t *testing.T) {
	dir := fixedCopy(t, "-nested")
	for from, to := range map[string]string{"Prepared": "SingleLoop", "Relocated": "SingleLoop", "SentinelNested": "SentinelSingle"} {
		if diff := udiff.Unified(to, "fixed "+from, checkedIn.scheme(t, to).unnamed(), dir.scheme(t, from).unnamed()); diff != "" {
			t.Error(diff)
		}
	}
	checkPage(t, map[string]string{"thinned Variation4": listing(dir.scheme(t, "Variation4").text)})
	requireTestsPass(t, dir)
}

// Gathering a step in front of a scan that reads it is left to a person, so all
// the fixes together must leave these schemes their three loops.
func TestNoFixGathersTheSteps(t *testing.T) {
	dir := fixedCopy(t, "-level=strict")
	for _, name := range []string{"Hoare", "DoWhile", "Variation1", "Variation2", "Variation3"} {
		if s := dir.scheme(t, name); loops(s) != 3 {
			t.Errorf("want three loops, got\n%s", s.text)
		}
	}
	requireTestsPass(t, dir)
}

// The other tests would pass as well if goTest ran the checked-in schemes.
func TestWrongCopyFails(t *testing.T) {
	dir := newCopy(t)
	stages := dir.path("stages.go")
	write(t, stages, strings.Replace(read(t, stages), "case 0 < e", "case s < e", 1))
	if out, err := dir.goTest(t, "-run=Postcondition"); err == nil || !strings.Contains(out, "FAIL: TestPostcondition/SingleLoop") {
		t.Errorf("got %v, want SingleLoop to fail:\n%s", err, out)
	}
}

func TestPageListsTheStages(t *testing.T) {
	checkPage(t, map[string]string{
		"Hoare":      listing(checkedIn.scheme(t, "Hoare").text),
		"DoWhile":    listing(scans(t, checkedIn.scheme(t, "DoWhile"))),
		"Prepared":   listing(checkedIn.scheme(t, "Prepared").text),
		"SingleLoop": listing(checkedIn.scheme(t, "SingleLoop").text),
	})
}

func requireTestsPass(t *testing.T, dir folder) {
	t.Helper()
	if out, err := dir.goTest(t); err != nil {
		t.Errorf("the fixed schemes fail the tests of package qsort: %v\n%s", err, out)
	}
}

// checkPage requires the named sections of the page to have the given texts.
func checkPage(t *testing.T, sections map[string]string) {
	t.Helper()
	const path = "../../../docs/quicksort.md"
	old := read(t, path)
	filled, err := page.Fill(old, sections)
	switch {
	case err != nil:
		t.Errorf("%s: %v", path, err)
	case filled == old:
	case *update:
		write(t, path, filled)
	default:
		t.Errorf("the page differs; -update rewrites it:\n%s", udiff.Unified(path, "got", old, filled))
	}
}

func listing(code string) string { return "```go\n" + code + "\n```" }

func loops(s scheme) int { return strings.Count(s.text, "\tfor ") }

// scans returns the inner loops of a nested scheme, without their indentation.
func scans(t *testing.T, s scheme) string {
	t.Helper()
	inner := regexp.MustCompile(`(?s)\n\tfor \{(\n.*?)\n\t\tif s < e`).FindStringSubmatch(s.text)
	if inner == nil {
		t.Fatalf("no scans in\n%s", s.text)
	}
	return strings.TrimSpace(strings.ReplaceAll(inner[1], "\n\t\t", "\n"))
}
