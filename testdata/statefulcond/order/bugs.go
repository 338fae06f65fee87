package order

import (
	"bufio"
	"database/sql"
	"encoding/csv"
	"encoding/json"
	"io"
	"iter"
	"time"
)

func batch(rows *sql.Rows, most int) (ids []int, err error) {
	for rows.Next() && len(ids) < most { // want `rows advances before len\(ids\) < most is tested, so one item is lost whenever that ends the loop`
		var id int
		if err := rows.Scan(&id); err != nil {
			return nil, err
		}
		ids = append(ids, id)
	}
	return ids, rows.Err()
}

func headerThenBody(r io.Reader) {
	sc := bufio.NewScanner(r)
	for i := 0; sc.Scan() && i < 3; i++ { // want `sc advances before i < 3`
		use(sc.Text())
	}
	for sc.Scan() {
		use(sc.Text())
	}
}

func batches(r io.Reader) {
	sc := bufio.NewScanner(r)
	for {
		var lines []string
		for sc.Scan() && sc.Text() != "" && len(lines) < 100 { // want `sc advances`
			lines = append(lines, sc.Text())
		}
		if lines == nil {
			return
		}
	}
}

func handedOn(open func() iterator, rest func(iterator)) {
	it := open()
	for left := 5; it.Next() && left > 0; left-- { // want `it advances`
		use(it.Value())
	}
	rest(it)
}

func (b *batcher) fill() {
	for b.sc.Scan() && !b.full() { // want `b.sc advances before !b.full\(\)`
		b.lines = append(b.lines, b.sc.Text())
	}
}

func (w *walker) take(n int) {
	for w.step() && w.taken < n { // want `w advances`
		use(w.at.name)
		w.taken++
	}
}

func flag(it iterator) {
	done := false
	for it.Next() && !done { // want `it advances before !done`
		done = it.Value() == "end"
	}
}

func decoded(dec *json.Decoder, most int) (all []int) {
	var v int
	for dec.Decode(&v) == nil && len(all) < most { // want `dec advances`
		all = append(all, v)
	}
	return all
}

func breakFirst(rows *sql.Rows, most int) (n int) {
	for rows.Next() {
		// Stop when the page is full.
		if n >= most { // want `rows advances before n >= most`
			break
		}
		use(rows.Scan())
		n++
	}
	return n
}

func countedFirst(sc *bufio.Scanner, most int) {
	n := 0
	for sc.Scan() {
		line := sc.Text()
		if n++; n > most { // want `sc advances.*no repair: the limit is not a lone test that starts the body`
			return
		}
		use(line)
	}
}

func labelled(it iterator, most int) {
items:
	for n := 0; it.Next(); n++ {
		if n == most { // want `no repair: the break has a label`
			break items
		}
		use(it.Value())
	}
}

func protected(it iterator, b *batcher) {
	for it.Next() && b != nil && len(b.lines) < 3 { // want `no repair: this test may protect the limit`
		b.lines = append(b.lines, it.Value())
	}
}

func channel(jobs <-chan string, most int) (got []string) {
	for job := range jobs {
		if len(got) == most { // want `jobs advances.*no repair: the advance is not in the loop's condition`
			break
		}
		got = append(got, job)
	}
	return got
}

func popped[T any](q *queue[T], most int) (got []T) {
	for {
		v, ok := q.Pop()
		if !ok || len(got) >= most { // want `q advances`
			return got
		}
		got = append(got, v)
	}
}

func records(r *csv.Reader, most int) (got [][]string, err error) {
	for {
		record, err := r.Read()
		if err != nil {
			return got, err
		}
		if len(got) >= most { // want `r advances`
			return got, nil
		}
		got = append(got, record)
	}
}

func pulled(seq iter.Seq[int]) {
	next, stop := iter.Pull(seq)
	defer stop()
	for n := 0; ; n++ {
		v, ok := next()
		if !ok || n == 3 { // want `next advances`
			break
		}
		use(v)
	}
	use(next())
}

func closure(sc *bufio.Scanner) func() []string {
	return func() (lines []string) {
		for sc.Scan() && len(lines) < 10 { // want `sc advances`
			lines = append(lines, sc.Text())
		}
		return lines
	}
}

func takenAhead[T any](q *queue[T], most int) (got []T) {
	for v, ok := q.Pop(); ok && len(got) < most; v, ok = q.Pop() { // want `q advances`
		got = append(got, v)
	}
	return got
}

func deadline(it iterator, end time.Time) {
	for it.Next() && time.Now().Before(end) { // want `it advances before time.Now\(\).Before\(end\)`
		use(it.Value())
	}
}
