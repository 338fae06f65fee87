package output

import (
	"encoding/json"
	"io"

	"github.com/loopvet/loopvet/internal/driver/finding"
)

// JSON prints findings in the schema of go vet -json: one object that maps an
// import path to a pass to its diagnostics.
type JSON struct {
	Dir string // file names are relative to it
}

type (
	jsonDiagnostic struct {
		Category string `json:"category"`
		jsonNote
		Fixes   []jsonFix  `json:"suggested_fixes,omitempty"`
		Related []jsonNote `json:"related,omitempty"`
	}
	jsonNote struct {
		Posn    string `json:"posn"`
		End     string `json:"end"`
		Message string `json:"message"`
	}
	jsonFix struct {
		Message string     `json:"message"`
		Edits   []jsonEdit `json:"edits"`
	}
	jsonEdit struct {
		Filename string `json:"filename"`
		Start    int    `json:"start"`
		End      int    `json:"end"`
		New      string `json:"new"`
	}
)

// Print writes the findings to w.
func (j JSON) Print(w io.Writer, findings []finding.Finding) error {
	tree := make(map[string]map[string][]jsonDiagnostic)
	for _, f := range findings {
		if tree[f.Package] == nil {
			tree[f.Package] = make(map[string][]jsonDiagnostic)
		}
		f = f.MapFiles(func(path string) string { return Relative(j.Dir, path) })
		tree[f.Package][f.Pass] = append(tree[f.Package][f.Pass], diagnostic(f))
	}
	return writeJSON(w, tree)
}

func diagnostic(f finding.Finding) jsonDiagnostic {
	d := jsonDiagnostic{Category: f.Rule, jsonNote: note(f.Span, f.Message)}
	for _, related := range f.Related {
		d.Related = append(d.Related, note(related.Span, related.Message))
	}
	for _, fix := range f.Fixes {
		var edits []jsonEdit
		for _, e := range fix.Edits {
			edits = append(edits, jsonEdit{fix.File, e.Start, e.End, e.New})
		}
		d.Fixes = append(d.Fixes, jsonFix{fix.Title, edits})
	}
	return d
}

func note(s finding.Span, message string) jsonNote {
	return jsonNote{position(s.File, s.Line, s.Column), position(s.File, s.EndLine, s.EndColumn), message}
}

func writeJSON[T any](w io.Writer, value T) error {
	enc := json.NewEncoder(w)
	enc.SetIndent("", "\t")
	return enc.Encode(value)
}
