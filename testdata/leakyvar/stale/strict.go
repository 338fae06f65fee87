package stale

import (
	"encoding/json"
	"strings"
)

// The text may be meant to grow, as a path does.
func messages(names []string, send func(string)) {
	var text strings.Builder
	for _, name := range names {
		text.WriteString(name)
		send(text.String()) // want `text is never reset`
	}
}

// One flag may be meant to cover both lists.
func twoChecks(a, b []int, note func(string)) {
	negative := false
	for _, x := range a {
		if x < 0 {
			negative = true
		}
	}
	if negative {
		note("a")
	}
	for _, x := range b {
		if x < 0 {
			negative = true
		}
	}
	if negative { // want `negative is not reset after the loop on line 20`
		note("b")
	}
}

// Every record may have the one field that is read.
func oneField(dec *json.Decoder, use func(int32)) {
	var r record
	for dec.More() {
		if dec.Decode(&r) == nil { // want `r keeps what earlier records have put in it`
			use(r.ID)
		}
	}
}

type plotted struct{ X, Y int }

func savePoint(enc *json.Encoder, p plotted) error { return enc.Encode(p) }

// The records come from savePoint, which writes every field.
func loadPoints(dec *json.Decoder) (all []plotted) {
	var p plotted
	for dec.Decode(&p) == nil { // want `p keeps what earlier records`
		all = append(all, p)
	}
	return all
}
