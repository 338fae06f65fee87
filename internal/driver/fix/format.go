package fix

import (
	"bytes"
	"go/format"
)

var (
	bom  = []byte("\uFEFF")
	lf   = []byte("\n")
	crlf = []byte("\r\n")
)

// reformat runs gofmt on the edited file, since two fixes that are each well
// formatted can leave a doubled blank line or a misaligned comment between them.
// It does nothing unless the file was gofmt-clean before, line ends and byte
// order mark aside, and it keeps those.
func reformat(before, edited []byte) []byte {
	if !bytes.Equal(formatLike(before, before), before) {
		return edited
	}
	if formatted := formatLike(before, edited); formatted != nil {
		return formatted
	}
	return edited // the type check will say what is wrong
}

// formatLike formats src with the line ends and byte order mark of model. It
// returns nil if src does not parse.
func formatLike(model, src []byte) []byte {
	out, err := format.Source(bytes.ReplaceAll(bytes.TrimPrefix(src, bom), crlf, lf))
	if err != nil {
		return nil
	}
	if bytes.Contains(model, crlf) {
		out = bytes.ReplaceAll(out, lf, crlf)
	}
	if bytes.HasPrefix(model, bom) {
		out = append(bytes.Clone(bom), out...)
	}
	return out
}
