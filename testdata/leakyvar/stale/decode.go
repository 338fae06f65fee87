package stale

import (
	"bufio"
	"database/sql"
	"encoding/binary"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"io"
	"log"
	"time"
)

type record struct {
	ID   int32
	Tags [2]byte
}

func stream(dec *json.Decoder) (all []record, err error) {
	var r record
	for dec.More() {
		if err := dec.Decode(&r); err != nil { // want `r keeps what earlier records have put in it`
			return nil, err
		}
		all = append(all, r)
	}
	return all, nil
}

func lines(sc *bufio.Scanner, emit func(map[string]any)) {
	var (
		n      int
		fields map[string]any
	)
	for sc.Scan() {
		if n++; json.Unmarshal(sc.Bytes(), &fields) != nil { // want `fields keeps what earlier records have put in it`
			continue
		}
		emit(fields)
	}
}

func inCondition(dec *gob.Decoder, out chan<- record) {
	r := record{}
	for dec.Decode(&r) == nil { // want `r keeps what earlier records have put in it`
		out <- r
	}
}

func throughPointer(docs [][]byte) (ids []int32) {
	r := new(record)
	for _, doc := range docs {
		if xml.Unmarshal(doc, r) == nil { // want `r keeps what earlier records have put in it`
			if r.ID != 0 {
				ids = append(ids, r.ID)
			}
		}
	}
	return ids
}

func generic[T any](dec interface{ Decode(any) error }, use func(T)) {
	var v T
	for {
		if dec.Decode(&v) != nil { // want `v keeps what earlier records have put in it`
			return
		}
		use(v)
	}
}

func pages(fetch func(string) []byte) (all []record) {
	var page struct {
		Next  string
		Items []record
	}
	for {
		if json.Unmarshal(fetch(page.Next), &page) != nil { // want `page keeps what earlier records have put in it`
			return nil
		}
		all = append(all, page.Items...)
		if page.Next == "" {
			return all
		}
	}
}

func lastWanted(dec *json.Decoder, use func(record)) record {
	var r record
	for dec.Decode(&r) == nil { // want `r keeps what earlier records have put in it`
		use(r)
	}
	return r
}

func layers(docs [][]byte) (config record) {
	for _, doc := range docs {
		_ = json.Unmarshal(doc, &config)
	}
	return config
}

func wiped(dec *json.Decoder, use func(record)) {
	var r record
	for dec.Decode(&r) == nil {
		use(r)
		r = record{}
	}
}

func cleared(docs [][]byte, use func(int)) {
	m := map[string]int{}
	for _, doc := range docs {
		clear(m)
		_ = json.Unmarshal(doc, &m)
		use(len(m))
	}
}

func scalars(dec *json.Decoder, use func(string, time.Time)) {
	var s string
	var t time.Time
	for dec.Decode(&s) == nil && dec.Decode(&t) == nil {
		use(s, t)
	}
}

func overwritten(in io.Reader, rows *sql.Rows, use func(record)) {
	var r record
	for binary.Read(in, binary.BigEndian, &r) == nil {
		use(r)
	}
	for rows.Next() && rows.Scan(&r.ID) == nil {
		use(r)
	}
}

func onlyOnce(docs [][]byte, use func(record)) {
	var r record
	for _, doc := range docs {
		if len(doc) > 0 {
			_ = json.Unmarshal(doc, &r)
			use(r)
			break
		}
	}
}

func load(doc []byte, into any) error { return json.Unmarshal(doc, into) }

func wrapped(docs [][]byte, use func(record)) {
	var r record
	for _, doc := range docs {
		if err := load(doc, &r); err == nil { // want `r keeps what earlier records have put in it`
			use(r)
		}
	}
}

func keptSlice(dec *json.Decoder) (all [][]int) {
	var row []int
	for dec.More() {
		if dec.Decode(&row) == nil { // want `each record is decoded into the elements of row`
			all = append(all, row)
		}
	}
	return all
}

func copiedSlice(dec *json.Decoder) (all []int) {
	var row []int
	for dec.Decode(&row) == nil {
		all = append(all, row...)
	}
	return all
}

func scannerUsedUp(sc *bufio.Scanner, words []string) (n int) {
	for _, w := range words {
		for sc.Scan() { // want `sc\.Scan\(\) is still false from this loop's first run`
			if sc.Text() == w {
				n++
			}
		}
	}
	return n
}

func rowsTwice(rows *sql.Rows) (n int, err error) {
	for rows.Next() {
		n++
	}
	for rows.Next() { // want `rows\.Next\(\) is still false from the loop above`
		err = rows.Scan(&n)
	}
	return n, err
}

func resultSets(rows *sql.Rows) (n int) {
	for rows.Next() {
		n++
	}
	rows.NextResultSet()
	for rows.Next() {
		n++
	}
	return n
}

type tagged struct {
	Path string `json:"path"`
	Size int    `json:"size,omitempty"`
}

func optionalField(dec *json.Decoder) (total int) {
	var t tagged
	for dec.More() {
		if dec.Decode(&t) == nil { // want `t keeps what earlier records have put in it`
			total += t.Size
		}
	}
	return total
}

func requiredField(dec *json.Decoder, use func(string)) {
	var t tagged
	for dec.Decode(&t) == nil {
		use(t.Path)
	}
}

func theOneNamed(docs map[string][]byte, want string, use func(record)) {
	var r record
	for name, doc := range docs {
		if name == want {
			_ = json.Unmarshal(doc, &r)
			use(r)
		}
	}
}

func poll(get func() []byte) {
	var job struct{ State string }
	for json.Unmarshal(get(), &job) == nil {
		if job.State == "done" {
			return
		}
	}
}

func layersShown(docs [][]byte) record {
	var config record
	for _, doc := range docs {
		_ = json.Unmarshal(doc, &config)
		log.Print(config)
	}
	return config
}

func asserted(dec *json.Decoder, same func(record, int) bool) {
	var r record
	for i := 0; dec.Decode(&r) == nil; i++ {
		if !same(r, i) {
			panic(i)
		}
	}
}

func comparesAddresses(lines [][]byte, see func(map[string]int, bool)) {
	var r map[string]int
	var first *map[string]int
	for _, line := range lines {
		if json.Unmarshal(line, &r) != nil { // want `r keeps what earlier records`
			return
		}
		see(r, first == nil)
		first = &r
	}
}

type tallied struct {
	Name string `json:",omitempty"`
	seen map[string]bool
}

func keepsItsOwnField(lines [][]byte, see func(string)) {
	var r tallied
	for _, line := range lines {
		if json.Unmarshal(line, &r) != nil { // want `r keeps what earlier records`
			return
		}
		see(r.Name)
		r.seen[r.Name] = true
	}
}
