package skip

import (
	"bufio"
	"fmt"
	"io"
	"math/rand"
	"os"
	"time"
)

func roll(loaded bool) int {
	if loaded {
		return 6
	}
	return rand.Intn(6)
}

// A helper that may draw a number can give another one next time.
func rollUntilLow(loaded bool) int {
	for {
		n := roll(loaded)
		if n > 3 {
			continue
		}
		return n
	}
}

type link struct{ up bool }

// The flag is cleared and set again on purpose: the loop waits for something else to bring the links up.
func awaitLinks(links []*link) {
	wait := true
	for wait {
		wait = false
		for _, l := range links {
			if !l.up {
				wait = true
			}
		}
	}
}

func counterFrom(n int) func() int {
	return func() int {
		n--
		return n
	}
}

// A closure that a helper returns keeps state of its own.
func countDown(n int, use func(int)) {
	left := counterFrom(n)
	for {
		k := left()
		if k <= 0 {
			break
		}
		use(k)
	}
}

// A read into a buffer keeps its own position.
func copyBlocks(r *bufio.Reader, size int) (offset int, err error) {
	block := make([]byte, size)
	for {
		n, err := io.ReadFull(r, block)
		if err != nil {
			return offset, err
		}
		offset += n
	}
}

// A draw decides, although the inner loop might have none to make.
func distinctPoints(r *rand.Rand, size int, seen map[int]bool) {
	for n := 0; n < 9; {
		sum := 0
		for range size {
			sum += r.Intn(100)
		}
		if seen[sum] {
			continue
		}
		seen[sum] = true
		n++
	}
}

type server struct{ conn interface{ Serve() error } }

func (s *server) serve() error { return s.conn.Serve() }

// Each success is progress.
func (s *server) run(fatal func(error) bool) {
	for {
		err := s.serve()
		if err == nil {
			continue
		}
		if fatal(err) {
			return
		}
	}
}

type chain struct{ items []*node }

type chains struct {
	all    []*chain
	byName map[string]*chain
}

func (c *chains) sweep() {
	for _, one := range c.all {
		for len(one.items) > 0 && one.items[0].down {
			one.items = one.items[1:]
		}
		if len(one.items) == 0 {
			one.items = nil
		}
	}
}

// The sweep comes to the same chain by another way.
func (c *chains) resend(name string) {
	one := c.byName[name]
	for len(one.items) > 0 {
		if one.items[0].down {
			c.sweep()
			continue
		}
		one.items = one.items[1:]
	}
}

type chunker struct{ size, least, room int }

// There is room for more than the least size, so the inner loop ends with enough.
func (c *chunker) cut(read func() int) {
	for done := false; !done; {
		for c.size < c.room {
			c.size += read()
		}
		if c.size < c.least {
			continue
		}
		done, c.size = read() == 0, 0
	}
}

type query struct{ Token string }

type envelope struct{ Body *query }

// The token reaches the request through the envelope.
func wrapped(encode func(envelope) string, list func(string) *page, q *query) {
	for {
		p := list(encode(envelope{q}))
		if p.Next == "" {
			return
		}
		q.Token = p.Next
	}
}

func ask(prompt string) (answer string, err error) {
	fmt.Print(prompt)
	return readAnswer()
}

func readAnswer() (string, error) {
	sc := bufio.NewScanner(os.Stdin)
	sc.Scan()
	return sc.Text(), sc.Err()
}

// The user gives another answer each time.
func confirm(check func(string) error) error {
	hint := ""
	for {
		answer, err := ask(hint)
		if err != nil {
			return err
		}
		if len(answer) > 0 && check(answer) == nil {
			return nil
		}
	}
}

var setting = 3

func onceBySetting(work func()) {
	for {
		defer work()
		if setting > 2 {
			break
		}
	}
}

// The deadline has to pass first.
func untilDeadline(write func() error) {
	for failures := 0; failures < 2; {
		if err := write(); err == nil && failures == 0 {
			time.Sleep(time.Second)
			continue
		}
		failures++
	}
}
