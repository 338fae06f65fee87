package driver

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/loopvet/loopvet/internal/report"
)

// options hold the command line of the standalone command.
type options struct {
	flags  *flag.FlagSet
	passes []*analysis.Analyzer

	fix, diff, json, tests, version bool

	format   string
	context  int
	tags     string
	patterns []string

	passFlags []string // the flags for the passes, as given and in order
}

var formats = []string{"text", "json", "sarif", "github"}

func newOptions(passes []*analysis.Analyzer) *options {
	fs := flag.NewFlagSet("loopvet", flag.ContinueOnError)
	fs.SetOutput(io.Discard)
	o := &options{flags: fs, passes: passes}
	fs.BoolVar(&o.fix, "fix", false, "apply fixes until none is left")
	fs.BoolVar(&o.diff, "diff", false, "with -fix, print a patch and write nothing")
	fs.StringVar(&o.format, "format", "text", "output `format`: text, json, sarif or github")
	fs.BoolVar(&o.json, "json", false, "the same as -format=json")
	fs.IntVar(&o.context, "c", -1, "show each finding's source with this many `lines` around it")
	fs.BoolVar(&o.tests, "test", true, "check test files too")
	fs.StringVar(&o.tags, "tags", "", "comma-separated build `tags`")
	fs.BoolVar(&o.version, "version", false, "print the version")
	fs.BoolVar(&o.version, "V", false, "the same as -version")

	var forPasses flag.FlagSet
	report.Flags(&forPasses)
	for _, a := range passes {
		forPasses.Bool(a.Name, false, "")
		a.Flags.VisitAll(func(f *flag.Flag) { forPasses.Var(f.Value, a.Name+"."+f.Name, f.Usage) })
	}
	forPasses.VisitAll(func(f *flag.Flag) { fs.Var(passFlag{f, &o.passFlags}, f.Name, f.Usage) })
	return o
}

// A passFlag checks its value here, and notes it for the vet tool.
type passFlag struct {
	*flag.Flag
	given *[]string
}

func (f passFlag) String() string {
	if f.Flag == nil {
		return ""
	}
	return f.Value.String()
}

func (f passFlag) Set(value string) error {
	*f.given = append(*f.given, "-"+f.Name+"="+value)
	return f.Value.Set(value)
}

func (f passFlag) IsBoolFlag() bool {
	b, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && b.IsBoolFlag()
}

func (o *options) parse(args []string) error {
	if err := o.flags.Parse(args); err != nil {
		return err
	}
	o.patterns = o.flags.Args()
	if i := slices.IndexFunc(o.patterns, func(arg string) bool { return strings.HasPrefix(arg, "-") }); i >= 0 {
		return fmt.Errorf("flag %s must come before the packages", o.patterns[i])
	}
	if o.json && o.format == "text" {
		o.format = "json"
	}
	switch {
	case !slices.Contains(formats, o.format):
		return fmt.Errorf("unknown format %q: want text, json, sarif or github", o.format)
	case o.json && o.format != "json":
		return fmt.Errorf("-json and -format=%s cannot be used together", o.format)
	case o.diff && !o.fix:
		return errors.New("-diff needs -fix")
	case o.diff && o.format != "text":
		return fmt.Errorf("-diff prints a patch, and cannot print %s too", o.format)
	case len(o.enabled()) == 0:
		return errors.New("every pass is switched off")
	}
	return nil
}

// enabled returns the passes to run. As in vet, -NAME runs only those so named,
// and -NAME=false all but those.
func (o *options) enabled() []*analysis.Analyzer {
	given := make(map[string]string)
	o.flags.Visit(func(f *flag.Flag) { given[f.Name] = f.Value.String() })
	only := slices.ContainsFunc(o.passes, func(a *analysis.Analyzer) bool { return given[a.Name] == "true" })
	return slices.DeleteFunc(slices.Clone(o.passes), func(a *analysis.Analyzer) bool {
		return given[a.Name] == "false" || only && given[a.Name] == ""
	})
}
