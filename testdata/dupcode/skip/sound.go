package skip

import (
	"bufio"
	"database/sql"
	"fmt"
	"math/rand"
	"sync"
	"time"
)

func advancesInHeader(rows *sql.Rows, sc *bufio.Scanner, n *node) {
	for rows.Next() {
		if n.down {
			continue
		}
	}
	for sc.Scan() {
		if sc.Text() == "" {
			continue
		}
	}
	for ; n != nil; n = n.next {
		if n.down {
			continue
		}
	}
}

func retry(c api, keys []string) {
	for len(keys) > 0 {
		if err := c.Put(keys[0]); err != nil {
			continue
		}
		keys = keys[1:]
	}
}

func poll(n *node, mu *sync.Mutex, ready chan bool) {
	for n != nil {
		mu.Lock()
		down := n.down
		mu.Unlock()
		if down {
			continue
		}
		n = n.next
	}
	for n != nil {
		if n.down {
			<-ready
			continue
		}
		n = n.next
	}
}

func changesTheDecider(n *node, xs []int, seen map[int]bool, wake func(*node)) {
	for n != nil {
		if n.tries < 3 {
			n.tries++
			continue
		}
		if n.down {
			wake(n)
			continue
		}
		n = n.next
	}
	for i := 0; i < len(xs); {
		if j := xs[i]; j != i {
			xs[i], xs[j] = xs[j], xs[i]
			continue
		}
		if p := &xs[i]; xs[i] > 0 {
			*p--
			continue
		}
		if !seen[i] {
			seen[i] = true
			continue
		}
		i++
	}
}

func removal(xs []int) {
	for i := 0; i < len(xs); {
		if xs[i] < 0 {
			xs = append(xs[:i], xs[i+1:]...)
			continue
		}
		i++
	}
}

func stateChange(s string) {
	quoted := false
	for i := 0; i < len(s); {
		if !quoted && s[i] == '"' {
			quoted = true
			continue
		}
		i++
	}
}

func rejection(n int) {
	for drawn := 0; drawn < n; {
		if rand.Intn(6) == 0 {
			continue
		}
		drawn++
	}
}

func everyCaseIsThere(a, b []int, s string) {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case a[i] < b[j]:
			i++
		case a[i] >= b[j]:
			j++
		}
	}
	for i, j := 0, 0; i < len(a) && j < len(b); {
		if a[i] < b[j] {
			i++
			continue
		}
		if a[i] >= b[j] {
			j++
		}
	}
	for i := 0; i < len(s); {
		for i < len(s) && s[i] == ' ' {
			i++
		}
		for i < len(s) && s[i] != ' ' {
			i++
		}
	}
}

func alreadyAdvanced(s string) {
	for i := 0; i < len(s); {
		start := i
		for i < len(s) && s[i] == ' ' {
			i++
		}
		if i > start {
			continue
		}
		i++
	}
}

func (p *parser) unseenAdvance(fail func(string)) {
	for !p.done() {
		if p.toks[p.pos] == "(" {
			p.sub.Parse(p)
			continue
		}
		if p.toks[p.pos] == "x" {
			p.next()
		} else {
			fail("unexpected token")
		}
	}
}

func pages(c api) error {
	token := ""
	for {
		p, err := c.List(token)
		if err != nil || p.Throttled {
			continue
		}
		if len(p.Items) == 0 {
			time.Sleep(time.Second)
			continue
		}
		if p.Next == "" {
			return nil
		}
		token = p.Next
	}
}

func switchedOn(enabled bool, work func()) {
	for enabled {
		work()
	}
}

func callback(register func(func()), pump func(string)) {
	done := false
	register(func() { done = true })
	for !done {
		pump("events")
	}
}

func selected(n int, jobs chan int) {
	for n > 0 {
		select {
		case <-jobs:
			n--
		default:
			continue
		}
	}
}

func attempt(jobs []int, deliver func(int) bool) {
	for i := 0; i < len(jobs); {
		if !deliver(jobs[i]) {
			continue
		}
		use(jobs[i])
		i++
	}
}

func input(n int) {
	for got := 0; got < n; {
		var v int
		fmt.Scan(&v)
		if v < 0 {
			continue
		}
		got++
	}
}

func shuffled(xs []int) {
	for i := 0; i < len(xs); {
		if xs[i] == i {
			rand.Shuffle(len(xs), func(a, b int) { xs[a], xs[b] = xs[b], xs[a] })
			continue
		}
		i++
	}
}

func caughtLater(s string) {
	for s != "" {
		valid := true
		if s[0] == '$' {
			valid = false
		} else {
			s = s[1:]
		}
		if !valid {
			break
		}
	}
}

func precaution(b []byte, want int) {
	for i, bits := 0, 0; bits < want; {
		if i < len(b) {
			i++
			bits += 8
		}
	}
}

func longPoll(c api) error {
	token := ""
	for {
		p, err := c.List(token)
		if err != nil {
			return err
		}
		if len(p.Items) == 0 {
			continue
		}
		token = p.Next
	}
}

func emptiesTheListing(c api, remove func(string)) {
	for {
		p, _ := c.List("")
		for _, key := range p.Items {
			remove(key)
		}
		if p.Next == "" {
			return
		}
	}
}
