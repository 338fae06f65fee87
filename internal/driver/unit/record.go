package unit

import (
	"cmp"
	"encoding/json"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/loopvet/loopvet/internal/driver/finding"
)

// RecordFlag is the flag by which the standalone command asks for a [Record] of
// each unit in a [Scope], in place of vet's usual output.
const RecordFlag = "record"

// A Record proves that the rules ran on a unit, even if they found nothing.
//
// The go command caches it, and may replay it in another checkout, so file names
// are relative to the package's directory.
type Record struct {
	ImportPath string
	Tests      bool              `json:",omitempty"` // the unit has test files
	Named      bool              `json:",omitempty"` // it was on the command line
	Findings   []finding.Finding `json:",omitempty"`
}

// Record serves the standalone command, and exits. Flags must have been parsed.
func (u *Unit) Record(passes []*analysis.Analyzer, scope Scope) {
	if !u.within(scope) {
		u.exportFacts()
	}
	record := Record{
		ImportPath: u.config.ImportPath,
		Tests:      slices.ContainsFunc(u.config.GoFiles, isTest),
		Named:      !u.config.VetxOnly,
	}
	digests := make(map[string]string)
	var mu sync.Mutex
	divert(passes, func(pass *analysis.Pass, d analysis.Diagnostic) {
		mu.Lock()
		defer mu.Unlock()
		record.Findings = append(record.Findings, convert(pass, d, digests).MapFiles(u.relative))
	})
	last := &analysis.Analyzer{
		Name:     "record",
		Requires: passes,
		Run: func(*analysis.Pass) (any, error) {
			record.Findings = finding.Sort(record.Findings)
			return nil, json.NewEncoder(os.Stdout).Encode(record)
		},
	}
	unitchecker.Run(u.file, append(slices.Clone(passes), last))
}

// relative names a file from the package's directory.
func (u *Unit) relative(file string) string {
	// A copy in an overlay is in another directory, and so is what its //line directives name.
	if slices.ContainsFunc(u.config.GoFiles, func(own string) bool { return filepath.Dir(own) == filepath.Dir(file) }) {
		return filepath.Base(file)
	}
	if rel, err := filepath.Rel(u.config.Dir, file); err == nil {
		return rel
	}
	return file
}

// convert resolves the positions of a diagnostic. It keeps in digests those of
// the files that it has read.
func convert(pass *analysis.Pass, d analysis.Diagnostic, digests map[string]string) finding.Finding {
	f := finding.Finding{
		Span:    span(pass.Fset, d.Pos, d.End),
		Pass:    pass.Analyzer.Name,
		Rule:    d.Category,
		Message: d.Message,
	}
	for _, r := range d.Related {
		f.Related = append(f.Related, finding.Note{Span: span(pass.Fset, r.Pos, r.End), Message: r.Message})
	}
	for _, suggested := range d.SuggestedFixes {
		fix, ok := convertFix(pass.Fset, suggested)
		if !ok {
			continue
		}
		if digests[fix.File] == "" {
			content, _ := pass.ReadFile(fix.File) // on an error, the digest matches no Go file
			digests[fix.File] = finding.Digest(content)
		}
		fix.Digest = digests[fix.File]
		f.Fixes = append(f.Fixes, fix)
	}
	return f
}

func span(fset *token.FileSet, pos, end token.Pos) finding.Span {
	from, to := fset.Position(pos), fset.Position(end)
	if to.Filename != from.Filename || to.Line < from.Line {
		to = from // no end, or a //line directive lies between
	}
	return finding.Span{File: from.Filename, Line: from.Line, Column: from.Column, EndLine: to.Line, EndColumn: to.Column}
}

// convertFix fails unless the edits are disjoint and in one file.
func convertFix(fset *token.FileSet, suggested analysis.SuggestedFix) (finding.Fix, bool) {
	edits := slices.SortedStableFunc(slices.Values(suggested.TextEdits), func(a, b analysis.TextEdit) int {
		return cmp.Or(cmp.Compare(a.Pos, b.Pos), cmp.Compare(a.End, b.End))
	})
	if len(edits) == 0 || fset.File(edits[0].Pos) == nil {
		return finding.Fix{}, false
	}
	file := fset.File(edits[0].Pos)
	fix := finding.Fix{Title: suggested.Message, File: file.Name()}
	done := edits[0].Pos
	for _, e := range edits {
		end := cmp.Or(e.End, e.Pos)
		if e.Pos < done || end < e.Pos || fset.File(end) != file {
			return finding.Fix{}, false
		}
		fix.Edits = append(fix.Edits, finding.Edit{Start: file.Offset(e.Pos), End: file.Offset(end), New: string(e.NewText)})
		done = end
	}
	return fix, true
}
