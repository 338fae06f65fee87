package captured

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"io"
	"slices"
)

type entry struct{ key, value []byte }

func linesKept(sc *bufio.Scanner) (lines [][]byte) {
	for sc.Scan() {
		lines = append(lines, sc.Bytes()) // want `sc\.Bytes\(\) only lends its result until the next read`
	}
	return lines
}

func lineSent(r *bufio.Reader, out chan<- []byte) {
	for {
		line, err := r.ReadSlice('\n')
		if err != nil {
			return
		}
		out <- bytes.TrimSpace(line) // want `r\.ReadSlice\('\\n'\) only lends its result until the next read`
	}
}

func readAhead(r *bufio.Reader) (lines [][]byte) {
	line, _, err := r.ReadLine()
	for err == nil {
		lines = append(lines, line) // want `r\.ReadLine\(\) only lends its result until the next read`
		line, _, err = r.ReadLine()
	}
	return lines
}

func lineInGoroutine(sc *bufio.Scanner, handle func([]byte)) {
	for sc.Scan() {
		line := sc.Bytes()
		go func() { handle(line) }() // want `sc\.Bytes\(\) only lends its result until the next read`
	}
}

func partsInRecord(sc *bufio.Scanner) (all []*entry) {
	for sc.Scan() {
		key, value, _ := bytes.Cut(sc.Bytes(), []byte("="))
		all = append(all, &entry{key, value}) // want `sc\.Bytes\(\) only lends its result until the next read`
	}
	return all
}

func partInMap(sc *bufio.Scanner, into map[string]json.RawMessage) {
	for sc.Scan() {
		parts := bytes.SplitN(sc.Bytes(), []byte(" "), 2)
		into[string(parts[0])] = parts[1] // want `sc\.Bytes\(\) only lends its result until the next read`
	}
}

func eachWord(sc *bufio.Scanner) (words [][]byte) {
	for sc.Scan() {
		for _, word := range bytes.Fields(sc.Bytes()) {
			words = append(words, word[1:]) // want `sc\.Bytes\(\) only lends its result until the next read`
		}
	}
	return words
}

func previousLine(sc *bufio.Scanner) (repeats int) {
	var previous []byte
	for sc.Scan() {
		if bytes.Equal(previous, sc.Bytes()) {
			repeats++
		}
		previous = sc.Bytes() // want `sc\.Bytes\(\) only lends its result until the next read`
	}
	return repeats
}

func longestLine(sc *bufio.Scanner) (longest []byte) {
	for sc.Scan() {
		if line := sc.Bytes(); len(line) > len(longest) {
			longest = line // want `sc\.Bytes\(\) only lends its result until the next read`
		}
	}
	return longest
}

type source struct {
	sc   *bufio.Scanner
	line []byte
	out  chan entry
}

func (s *source) next() ([]byte, bool) {
	if !s.sc.Scan() {
		return nil, false
	}
	return s.sc.Bytes(), true
}

func (s *source) throughWrapper() {
	for {
		line, ok := s.next()
		if !ok {
			return
		}
		s.out <- entry{value: line} // want `s\.sc\.Bytes\(\) only lends its result until the next read`
	}
}

func encoded(items []int) (all [][]byte) {
	var buf bytes.Buffer
	for _, item := range items {
		buf.Reset()
		_ = json.NewEncoder(&buf).Encode(item)
		all = append(all, buf.Bytes()) // want `buf\.Bytes\(\) only lends its result until the next read`
	}
	return all
}

func reusedRecords(in io.Reader, rows chan<- []string) {
	r := csv.NewReader(in)
	r.ReuseRecord = true
	go func() {
		for {
			row, err := r.Read()
			if err != nil {
				return
			}
			rows <- row // want `r\.Read\(\) only lends its result until the next read`
		}
	}()
}

func textOfElements(dec *xml.Decoder) (texts [][]byte) {
	for {
		token, err := dec.Token()
		if err != nil {
			return texts
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, text) // want `dec\.Token\(\) only lends its result until the next read`
		}
	}
}

func freshRecords(in io.Reader) (rows [][]string) {
	r := csv.NewReader(in)
	r.ReuseRecord = false
	for {
		row, err := r.Read()
		if err != nil {
			return rows
		}
		rows = append(rows, row)
	}
}

func linesCopied(sc *bufio.Scanner) (lines [][]byte, all []byte) {
	for sc.Scan() {
		line := sc.Bytes()
		lines = append(lines, slices.Clone(line), append([]byte(nil), line...), bytes.ToLower(line))
		all = append(all, line...)
	}
	return lines, all
}

func bufferEach(items []string) (all [][]byte) {
	for _, item := range items {
		var buf bytes.Buffer
		buf.Reset()
		buf.WriteString(item)
		all = append(all, buf.Bytes())
	}
	return all
}

func scannerEach(scanners []*bufio.Scanner) (first [][]byte) {
	for _, sc := range scanners {
		if sc.Scan() {
			first = append(first, sc.Bytes())
		}
	}
	return first
}

func acknowledged(sc *bufio.Scanner, out chan<- []byte, done <-chan bool) {
	for sc.Scan() {
		out <- sc.Bytes()
		<-done
	}
}

func (s *source) passedInField(parse func(*source)) {
	for s.sc.Scan() {
		if line := s.sc.Bytes(); len(line) > 0 {
			s.line = line
			parse(s)
		}
	}
}

func scratchOutside(sc *bufio.Scanner) (n int) {
	var line []byte
	for sc.Scan() {
		line = sc.Bytes()
		n += len(line)
	}
	return n
}

func tokensKept(dec *xml.Decoder) (starts []xml.StartElement) {
	for {
		token, err := dec.Token()
		if err != nil {
			return starts
		}
		if start, ok := token.(xml.StartElement); ok {
			starts = append(starts, start)
		}
	}
}
