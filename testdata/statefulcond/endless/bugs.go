package endless

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"time"
)

func cancelled(ctx context.Context, jobs chan int) {
	for {
		select {
		case <-ctx.Done():
			break // want `this break leaves only the select, and the loop goes on`
		case job := <-jobs:
			use(job)
		}
	}
}

func polled(ctx context.Context, jobs []int) {
	for _, job := range jobs {
		select {
		case <-ctx.Done():
			break // want `leaves only the select.*no repair: the statements that follow`
		default:
		}
		use(job)
	}
}

func (w *worker) stopped(jobs chan int, failed chan error) error {
	for {
		select {
		case <-w.quit:
			log.Print("stopping")
			break // want `leaves only the select.*no repair: the function has nothing to return`
		case err := <-failed:
			return err
		case job := <-jobs:
			use(job)
		}
	}
}

func timedOut(votes chan int) (sum int) {
	deadline := time.After(time.Second)
	for sum < 10 {
		select {
		case n := <-votes:
			sum += n
		case <-deadline:
			break // want `leaves only the select`
		}
	}
	return sum
}

func closed(jobs chan int, quit chan bool) {
	for {
		select {
		case job, ok := <-jobs:
			if !ok {
				break // want `leaves only the select`
			}
			use(job)
		case <-quit:
			return
		}
	}
}

func producer(xs []int, out chan int, quit chan struct{}) {
	for _, x := range xs {
		select {
		case <-quit:
			break // want `leaves only the select`
		case out <- x:
		}
	}
}

func drained(jobs chan int) {
	for {
		select {
		case job := <-jobs:
			use(job)
		default:
			break // want `leaves only the select`
		}
	}
	use("drained")
}

func lastMessage(jobs chan int, tick chan time.Time, n int) {
	for range n {
		select {
		case job := <-jobs:
			if job < 0 {
				use("last")
				break // want `leaves only the select`
			}
		case <-tick:
		}
	}
}

func endOfInput(r *bufio.Reader) {
	for {
		b, err := r.ReadByte()
		switch err {
		case nil:
			use(b)
		case io.EOF:
			break // want `leaves only the switch`
		default:
			return
		}
	}
}

func menu(ask func() string) {
	for {
		switch ask() {
		case "help":
			use("help")
		case "quit":
			break // want `leaves only the switch`
		}
	}
	use("bye")
}

func noReturn(ctx context.Context, jobs chan int) {
	for {
		select {
		case <-ctx.Done(): // want `once this channel is closed, the loop receives from it again at once`
			log.Print("stopping")
		case job := <-jobs:
			use(job)
		}
	}
}

func skipsClosed(jobs chan int) {
	for {
		job, ok := <-jobs // want `once this channel is closed`
		if !ok {
			continue
		}
		use(job)
	}
}

func onlyEOF(r io.Reader) {
	dec := json.NewDecoder(r)
	for {
		var v int
		if err := dec.Decode(&v); err == io.EOF { // want `once Decode has failed it fails again in the same way`
			break
		}
		use(v)
	}
}

func skipsBadRecords(dec *json.Decoder) {
	for dec.More() {
		var v int
		if err := dec.Decode(&v); err != nil { // want `once Decode has failed`
			log.Print(err)
			continue
		}
		use(v)
	}
}

func brokenStream(r *bufio.Reader) {
	for {
		b, err := r.ReadByte() // want `once ReadByte has failed`
		if err == io.EOF {
			return
		}
		fmt.Print(b)
	}
}

func steps(s []int, n int) {
	for i := len(s) - 1; i >= 0; i++ { // want `i moves away from its bound`
		use(i)
	}
	for i := 0; i < n; i-- { // want `i moves away from its bound`
		if use(i); n > 7 {
			return
		}
	}
	for i := uint(n); i >= 0; i-- { // want `i is unsigned`
		use(i)
	}
	for i := uint(0); i < uint(n); i-- { // want `i steps down from 0 and wraps around`
		use(i)
	}
	for b := byte(0); b <= 255; b++ { // want `b wraps around after its largest value`
		use(b)
	}
	for i := 0; i < len(s); i++ { // want `the bound moves as fast as i does`
		s = append(s, s[i])
	}
}

func zero(n int) {
	for size := 0; size < n; size *= 2 { // want `the step leaves size at 0`
		use(size)
	}
	for n >= 0 { // want `the step leaves n at 0`
		use(n % 10)
		n /= 10
	}
}

func root(dir string) string {
	for { // want `the parent of "/" is "/", and nothing ends this loop when dir gets there`
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
}

func anew(t table) {
	for t.Iter().Next() { // want `this makes a new iterator before each iteration`
		use("row")
	}
}

func wholeLine(r *bufio.Reader) (line []byte, _ error) {
	for {
		part, more, err := r.ReadLine()
		if err != nil {
			return nil, err
		}
		if line = append(line, part...); !more {
			return line, nil
		}
	}
}

func endThroughAHelper(r *bufio.Reader) error {
	for {
		line, err := wholeLine(r)
		switch {
		case err == io.EOF:
			break // want `this break leaves only the switch`
		case err != nil:
			return err
		}
		use(line)
	}
}

func twoCauses(in chan int) {
	for {
		select {
		case v, ok := <-in:
			if !ok || v < 0 {
				break // want `this break leaves only the select.*no repair: the break may have several causes`
			}
			use(v)
		}
	}
}

func panicAfterTheLoop(ctx context.Context, jobs chan func()) int {
	for {
		select {
		case <-ctx.Done():
			break // want `this break leaves only the select.*no repair: the code after the loop does not expect to run`
		case job := <-jobs:
			job()
		}
	}
	panic("unreachable")
}
