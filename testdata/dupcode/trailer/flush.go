package trailer

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

type sink interface {
	Put(rows []string) error
	Sync() error
}

type shortError struct{ n int }

func (e *shortError) Error() string { return fmt.Sprint(e.n) }

func paragraphs(w io.Writer, lines []string) (count int) {
	var words []string
	// Gather words up to a blank line.
	for _, line := range lines {
		switch {
		case line == "":
			// A paragraph ends.
			text := strings.Join(words, " ")
			fmt.Fprintf(w, "%d. %s\n", count, strings.ToUpper(text)) // shout
			count += len(words)
			words = words[:0]
		case line == "---":
			text := strings.Join(words, " ")
			fmt.Fprintf(w, "%d. %s\n", count, strings.ToUpper(text))
			count += len(words)
			words = words[:0]
			fmt.Fprintln(w)
		default:
			words = append(words, line)
		}
	}
	// The last one has no blank line.
	text := strings.Join(words, " ") // want `the last flush of words repeats the one in the loop \(line 26\)`
	// Headings are loud.
	fmt.Fprintf(w, "%d. %s\n", count, strings.ToUpper(text))
	count += len(words)
	words = words[:0]
	return count + len(words)
}

func withCount(s sink, w io.Writer, in <-chan string) (done int, err error) {
	var rows []string
	for row := range in {
		if rows = append(rows, row); len(rows) == 64 {
			if err := s.Put(rows); err != nil {
				return done, fmt.Errorf("row %d: %w", done, err)
			}
			if err := s.Sync(); err != nil {
				return done, err
			}
			done += len(rows)
			rows = nil
		}
	}
	fmt.Fprintln(w, "closed")
	if len(rows) > 0 {
		if err := s.Put(rows); err != nil { // want `the last flush of rows`
			return done, fmt.Errorf("row %d: %w", done, err)
		}
		if err := s.Sync(); err != nil {
			return done, err
		}
		done += len(rows)
	}
	return done, nil
}

func onlyAnError(w io.Writer, parts []string, flush bool) error {
	var buf []byte
	for _, part := range parts {
		buf = append(buf, part...)
		if flush || len(buf) > 512 {
			buf = append(buf, '\n')
			n, err := w.Write(buf)
			if err != nil {
				return errors.New("cannot write")
			}
			if n < len(buf) {
				return &shortError{n}
			}
			buf = buf[:0]
		}
	}
	buf = append(buf, '\n') // want `the last flush of buf`
	n, err := w.Write(buf)
	if err != nil {
		return errors.New("cannot write")
	}
	if n < len(buf) {
		return &shortError{n}
	}
	buf = buf[:0]
	return nil
}

func chunks[T any](items []T, size int, log io.Writer) func(func([]T) bool) {
	return func(yield func([]T) bool) {
		var chunk []T
	items:
		for _, item := range items {
			if chunk = append(chunk, item); len(chunk) >= size {
				fmt.Fprintf(log, "%d of %d\n", len(chunk), len(items))
				fmt.Fprintf(log, "first: %v\n", chunk[0])
				if !yield(chunk) {
					return
				}
				chunk = nil
				continue items
			}
		}
		if len(chunk) > 0 {
			fmt.Fprintf(log, "%d of %d\n", len(chunk), len(items)) // want `the last flush of chunk`
			fmt.Fprintf(log, "first: %v\n", chunk[0])
			if !yield(chunk) {
				return
			}
			chunk = nil
		}
	}
}

// One call is as short as a flush can be.
func alreadyShared(s sink, all []string) error {
	var rows []string
	for _, row := range all {
		if rows = append(rows, row); len(rows) == 64 {
			if err := s.Put(rows); err != nil {
				return fmt.Errorf("putting %d of %d: %w", len(rows), len(all), err)
			}
			rows = nil
		}
	}
	if err := s.Put(rows); err != nil {
		return fmt.Errorf("putting %d of %d: %w", len(rows), len(all), err)
	}
	return nil
}

type table struct {
	cells []string
	width int
}

func (t *table) layOut(w io.Writer, cells []string) {
	for _, cell := range cells {
		if len(t.cells) == t.width {
			fmt.Fprint(w, "| ", strings.Join(t.cells, " | "))
			fmt.Fprintln(w, " |")
			t.cells = nil
		}
		t.cells = append(t.cells, cell)
	}
	fmt.Fprint(w, "| ", strings.Join(t.cells, " | ")) // want `the last flush of cells`
	fmt.Fprintln(w, " |")
	t.cells = nil
}

func wrapped(w io.Writer, words []string) {
	line := new(strings.Builder)
	for _, word := range words {
		if line.Len()+len(word) > 72 {
			fmt.Fprintf(w, "%3d ", line.Len())
			fmt.Fprintln(w, strings.TrimSpace(line.String()))
			line.Reset()
		}
		line.WriteString(word)
	}
	fmt.Fprintf(w, "%3d ", line.Len()) // want `the last flush of line`
	fmt.Fprintln(w, strings.TrimSpace(line.String()))
	line.Reset()
}
