package skip

import (
	"bufio"
	"container/list"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"strconv"
	"strings"
)

func links(n *node) {
	for n != nil {
		if n.down {
			log.Printf("skipping %v", n)
			continue // want `this continue goes round without advancing n, and nothing on the way changes n.down, so the loop hangs once that happens`
		}
		use(n)
		n = n.next
	}
}

func inSwitch(s string) (blanks int) {
	for i := 0; i < len(s); {
		switch c := s[i]; c {
		case ' ', '\t':
			blanks++
			continue // want `without advancing i`
		case '\\':
			i++
		}
		i++
	}
	return blanks
}

func labelled(names, banned []string) {
	i := len(names) - 1
names:
	for i >= 0 {
		for _, b := range banned {
			if b == names[i] {
				continue names // want `without advancing i`
			}
		}
		use(names[i])
		i--
	}
}

func oneOfTwo(lines []string) {
	for len(lines) > 0 {
		line := strings.TrimSpace(lines[0])
		if line == "" {
			lines = lines[1:]
			continue
		}
		if strings.HasPrefix(line, "#") {
			continue // want `without advancing lines`
		}
		use(line)
		lines = lines[1:]
	}
}

func parse(s string) (int, error) {
	n, err := strconv.Atoi(s)
	if err != nil {
		return 0, fmt.Errorf("parsing %q: %w", s, err)
	}
	return n, nil
}

func sameInputSameError(r *bufio.Reader) {
	line, err := r.ReadString('\n')
	for err == nil {
		n, bad := parse(line)
		if bad != nil {
			fmt.Println(bad)
			continue // want `nothing on the way changes bad != nil`
		}
		use(n)
		line, err = r.ReadString('\n')
	}
}

func decoded(docs [][]byte) {
	for i := 0; i < len(docs); {
		var v struct{ ID int }
		if err := json.Unmarshal(docs[i], &v); err != nil {
			continue // want `without advancing i`
		}
		i++
	}
}

func containers[T comparable](l *list.List, q *queue[T], it iterator) {
	for e := l.Front(); e != nil; {
		switch e.Value.(type) {
		case string:
			continue // want `nothing on the way changes e.Value`
		}
		e = e.Next()
	}
	for q.Len() > 0 {
		var zero T
		if q.Peek() == zero {
			continue // want `without advancing q`
		}
		q.Drop()
	}
	for it.Valid() {
		if it.Key() == "" {
			continue // want `without advancing it`
		}
		it.Next()
	}
}

func channel(ch chan int) {
	v, ok := <-ch
	for ok {
		if v < 0 {
			continue // want `without advancing ok`
		}
		v, ok = <-ch
	}
}

func (p *parser) fields(warn func(string)) {
	for !p.done() {
		if p.toks[p.pos] == ";" {
			warn("empty statement")
			continue // want `without advancing p`
		}
		p.next()
	}
}

func noElse(n *node) {
	for n != nil {
		if !n.down { // want `one outcome of this test goes round without advancing n`
			use(n)
			n = n.next
		}
	}
}

func merge(a, b []int) {
	i, j := 0, 0
	for i < len(a) && j < len(b) {
		if a[i] < b[j] {
			i++
		} else if a[i] > b[j] { // want `one outcome of this test`
			j++
		} else {
			use(a[i])
		}
	}
}

func exitTest(ctx context.Context, n *node) error {
	for n != nil {
		if err := ctx.Err(); err != nil {
			return err
		}
		if n.down {
			continue // want `without advancing n`
		}
		n = n.next
	}
	for {
		if n == nil {
			return nil
		}
		if n.down {
			continue // want `without advancing n`
		}
		n = n.next
	}
}

func emptyPage(c api) error {
	token := ""
	for {
		p, err := c.List(token)
		if err != nil {
			return err
		}
		if len(p.Items) == 0 {
			continue // want `without advancing token`
		}
		use(p.Items)
		if p.Next == "" {
			return nil
		}
		token = p.Next
	}
}

func noAdvance(take func() *node, xs []int, it iterator) {
	for job := take(); job != nil; { // want `nothing in the loop changes job != nil, so it never ends once that holds`
		fmt.Println(job.name)
	}
	for i, j := 0, 0; i < len(xs); j++ { // want `nothing in the loop changes i < len\(xs\)`
		use(xs[i], j)
	}
	for it.Valid() { // want `nothing in the loop changes it.Valid\(\)`
		fmt.Println(it.Key())
	}
}

func noRepair(c api, n *node, s string) {
	for n != nil {
		next := n.next
		if n.down {
			continue // want `no repair: the advance uses next, which the body declares`
		}
		n = next
	}
	for i, width := 0, 1; i < len(s); {
		if s[i] == ' ' {
			continue // want `no repair: the advance depends on this statement, which is skipped as well`
		}
		width = int(s[i])
		i += width
	}
	for n != nil {
		if n.down {
			continue // want `no repair: another path may be meant to try again`
		}
		if c.Put("") != nil {
			continue
		}
		n = n.next
	}
	for i := 0; i < len(s); {
		if s[i] == ' ' {
			continue // want `no repair: the loop advances in more than one way`
		}
		if s[i] == '\\' {
			i += 2
			continue
		}
		i++
	}
	for n != nil {
		if n.down {
			continue // want `no repair: the advance is not a statement that could end every round`
		}
		n = n.next
		use(n)
	}
}

func searched(s string) {
	for {
		i := strings.Index(s, ",")
		switch {
		case i < 0:
			return
		case i == 0:
			continue // want `without advancing s`
		}
		use(s[:i])
		s = s[i+1:]
	}
}

func filtered(n *node, keep func(*node) bool) {
	for n != nil {
		if !keep(n) {
			continue // want `nothing on the way changes keep\(n\)`
		}
		n = n.next
	}
}

func peeked(r *bufio.Reader) {
	for {
		b, err := r.Peek(1)
		if err != nil {
			return
		}
		if b[0] == ' ' {
			continue // want `without advancing r`
		}
		r.ReadByte()
	}
}

func cancellable(ctx context.Context, n *node) {
	for n != nil {
		select {
		case <-ctx.Done():
			return
		default:
		}
		if n.down {
			continue // want `without advancing n`
		}
		n = n.next
	}
}

func tokenNeverPassed(c api) (all []string) {
	for {
		p, _ := c.List("") // want `p.Next never reaches c.List, so a listing of several pages gets the same one for ever`
		all = append(all, p.Items...)
		if p.Next == "" {
			return all
		}
	}
}
