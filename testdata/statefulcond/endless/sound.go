package endless

import (
	"bufio"
	"context"
	"encoding/json"
	"encoding/xml"
	"io"
	"path"
	"path/filepath"
	"strings"
	"time"
)

func asInC(xs []int) {
	for _, x := range xs {
		switch x {
		case 0:
			use("zero")
			break
		case 1:
			use("one")
			break
		}
	}
}

func filler(xs []int) {
	for _, x := range xs {
		switch x {
		case 0:
			break
		default:
			use(x)
		}
	}
}

func flag(ctx context.Context, jobs chan int) {
	for done := false; !done; {
		select {
		case <-ctx.Done():
			done = true
			break
		case job := <-jobs:
			use(job)
		}
	}
}

func testedInHeader(ctx context.Context, jobs chan int) {
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case job := <-jobs:
			use(job)
		}
	}
}

func switchedOff(a, b chan int) {
	for a != nil || b != nil {
		select {
		case x, ok := <-a:
			if !ok {
				a = nil
				break
			}
			use(x)
		case x, ok := <-b:
			if !ok {
				b = nil
				continue
			}
			use(x)
		}
	}
}

func anyError(dec *json.Decoder) {
	for {
		var v int
		if err := dec.Decode(&v); err == io.EOF {
			break
		} else if err != nil {
			return
		}
	}
}

func nilToken(dec *xml.Decoder) {
	for {
		token, err := dec.Token()
		if err == io.EOF || token == nil {
			return
		}
	}
}

func inMemory(s string) (n int) {
	r := bufio.NewReader(strings.NewReader(s))
	for {
		if _, err := r.ReadByte(); err == io.EOF {
			return n
		}
		n++
	}
}

func follows(r *bufio.Reader) {
	for {
		b, err := r.ReadByte()
		if err != nil {
			time.Sleep(time.Second)
			continue
		}
		use(b)
	}
}

func counters(s []int, n uint, try func(int) bool) {
	for i := n - 1; i < n; i-- {
		use(i)
	}
	for i := 0; i >= 0; i++ {
		if try(i) {
			break
		}
	}
	for i := 0; i < len(s); i++ {
		if s[i] > 0 {
			s = append(s, s[i]-1)
		}
	}
	for n > 0 {
		n /= 10
	}
}

func stopsAtTop(dir string) {
	for {
		parent := filepath.Dir(dir)
		if parent == dir {
			return
		}
		dir = parent
	}
}

func knownRelative(name func() string) {
	for dir := name(); dir != "."; dir = path.Dir(dir) {
		use(dir)
	}
}

func knownBelow(dir string) {
	for dir != "/srv" {
		dir = path.Dir(dir)
	}
}

func trimsZeros(n int, stopped func() bool) {
	for n%10 == 0 {
		n /= 10
	}
	for k := 100; k < 0 || !stopped(); k-- {
		use(k)
	}
}

func drainsThenCloses(wake chan struct{}) {
	for more := true; more; {
		select {
		case <-wake:
		default:
			more = false
		}
	}
	close(wake)
}

func (w *worker) precaution() {
	for {
		select {
		case <-w.quit:
			return
		case conn, ok := <-w.conns:
			if !ok {
				continue
			}
			use(conn)
		}
	}
}

func upToTheWrap(from uint32) {
	for i := from; i > 0; i++ {
		use(i)
	}
}

func waitForEach(stops []func()) {
	for _, stop := range stops {
		done := make(chan struct{})
		go func() {
			stop()
			close(done)
		}()
		select {
		case <-done:
			break
		case <-time.After(time.Second):
			use("slow")
		}
	}
}

func onBothSides(k int) {
	for j := 0; 1<<j-k <= j; j++ {
		use(j)
	}
}

type kinded interface{ Kind() int }

type tokenList struct {
	all []kinded
	end kinded
	at  int
}

func (t *tokenList) current() kinded {
	if t.at >= len(t.all) {
		return t.end
	}
	return t.all[t.at]
}

// The test in the helper is not the loop's condition.
func (t *tokenList) skipKind(kind int) {
	for t.current().Kind() == kind {
		t.at++
	}
}

func doneIsNeverSent(ctx context.Context, work func()) {
	for {
		select {
		case _, ok := <-ctx.Done():
			if !ok {
				return
			}
		default:
			work()
		}
	}
}

type answers interface {
	Send(string)
	Recv() (string, error)
}

func errorEndsOneSurvey(s answers) {
	for {
		s.Send("date")
		for {
			if _, err := s.Recv(); err != nil {
				break
			}
		}
	}
}

func errorCountedNextTime(s answers, tries int) (err error) {
	for {
		if err != nil {
			if tries--; tries == 0 {
				return err
			}
		}
		_, failed := s.Recv()
		if failed != nil {
			err = failed
			continue
		}
	}
}

func constantInput() (tokens int) {
	dec := xml.NewDecoder(strings.NewReader("<row/>"))
	for {
		if _, err := dec.Token(); err == io.EOF {
			return tokens
		}
		tokens++
	}
}
