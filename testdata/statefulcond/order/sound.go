package order

import (
	"bufio"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"io"
	"sync/atomic"
	"time"
)

func limitFirst(sc *bufio.Scanner) {
	for n := 0; n < 3 && sc.Scan(); n++ {
		use(sc.Text())
	}
}

func dropped(r io.Reader) error {
	sc := bufio.NewScanner(r)
	for n := 0; sc.Scan() && n < 3; n++ {
		use(sc.Text())
	}
	return sc.Err()
}

func freshEachTime(files []io.Reader) {
	for _, f := range files {
		sc := bufio.NewScanner(f)
		for n := 0; sc.Scan() && n < 3; n++ {
			use(sc.Text())
		}
	}
}

func closedByDefer(rows *sql.Rows) {
	defer rows.Close()
	for n := 0; rows.Next() && n < 3; n++ {
		use(rows.Scan())
	}
}

func closed(it iterator) {
	for n := 0; it.Next() && n < 3; n++ {
		use(it.Value())
	}
	it.Close()
}

func nth(it iterator, n int) string {
	for it.Next() && n > 0 {
		n--
	}
	return it.Value()
}

func (w *walker) nth(n int) *node {
	for w.advance() && n > 0 {
		n--
	}
	return w.at
}

func (w *walker) limitIsMovedByTheAdvance(n int) {
	for w.advance() && w.steps < n {
		use(w.at)
	}
}

func looksAtTheItem(sc *bufio.Scanner) (size int) {
	for sc.Scan() && size+len(sc.Text()) < 80 {
		size += len(sc.Text())
	}
	return size
}

func cancelled(ctx context.Context, rows *sql.Rows) (err error) {
	for rows.Next() && ctx.Err() == nil && err == nil {
		err = rows.Scan()
	}
	return err
}

func constantLimit(it iterator, enabled bool) {
	for it.Next() && enabled {
		use(it.Value())
	}
}

func spin(lock *atomic.Bool) {
	for tries := 0; !lock.CompareAndSwap(false, true) && tries < 9; tries++ {
		use()
	}
}

func hasMore(it iterator, most int) (got []string, more bool) {
	for it.Next() {
		if len(got) == most {
			return got, true
		}
		got = append(got, it.Value())
	}
	return got, false
}

func tooMany(it iterator, most int) error {
	for n := 0; it.Next(); n++ {
		if n == most {
			return errors.New("too many")
		}
		use(it.Value())
	}
	return nil
}

func usedThenLimited(it iterator, most int) (got []string) {
	for it.Next() {
		got = append(got, it.Value())
		if len(got) == most {
			break
		}
		use(it.Value())
	}
	return got
}

func skipSome(it iterator, n int) {
	for it.Next() {
		n--
		if n == 0 {
			break
		}
	}
}

func ticks(tick <-chan time.Time) {
	n := 0
	for now := range tick {
		if n == 3 {
			break
		}
		use(now)
		n++
	}
}

func keptForLater(q *queue[int], most int) (got []int, v int) {
	for ok := true; ; {
		v, ok = q.Pop()
		if !ok || len(got) == most {
			break
		}
		got = append(got, v)
	}
	return got, v
}

func ownCopy(w walker) {
	for n := 0; w.advance() && n < 3; n++ {
		use(w.at)
	}
}

func lookAhead(dec *json.Decoder, most int) {
	for n := 0; dec.More() && n < most; n++ {
		use(dec.Token())
	}
}

func putBack(r *bufio.Reader, most int) (got []byte) {
	for {
		b, err := r.ReadByte()
		if err != nil || len(got) == most {
			break
		}
		got = append(got, b)
	}
	use(r.UnreadByte())
	return got
}

func drained(jobs chan int, most int) (got []int) {
	for job := range jobs {
		if len(got) == most {
			break
		}
		got = append(got, job)
	}
	for range jobs {
	}
	return got
}

func untilClosing(dec *json.Decoder) {
	for {
		tok, _ := dec.Token()
		if delim, ok := tok.(json.Delim); ok && delim == ']' {
			break
		}
		use(tok)
	}
}

type pacer struct{ calls int }

func (p *pacer) call(f func() error) error {
	p.calls++
	return f()
}

func paced(p *pacer, page *[]int, fetch func() error) error {
	for {
		err := p.call(fetch)
		if err != nil || len(*page) == 0 {
			return err
		}
		use(err)
		*page = nil
	}
}

func limitAfterScan(rows *sql.Rows, most int) (ids []int) {
	for rows.Next() {
		id := new(int)
		if rows.Scan(id) != nil {
			return nil
		}
		if ids = append(ids, *id); len(ids) == most {
			break
		}
	}
	return ids
}

type framer struct {
	in     io.Reader
	header []byte
}

func (f *framer) readBytes(n int) error {
	f.header = append(f.header[:0], make([]byte, n)...)
	_, err := io.ReadFull(f.in, f.header)
	return err
}

func (f *framer) untilLastFrame() {
	for f.readBytes(4) == nil {
		if f.header[3]&1 != 0 {
			return
		}
		use(f.header)
	}
}

func closedByClosure(it iterator, most int, leave func()) (all []string) {
	defer func() {
		leave()
		it.Close()
	}()
	for it.Next() && len(all) < most {
		all = append(all, it.Value())
	}
	return all
}
