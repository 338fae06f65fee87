package skip

import (
	"bufio"
	"bytes"
	"container/list"
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"strconv"
	"strings"
	"time"
	"unicode"
)

func links(n *node) {
	for n != nil {
		if n.down {
			log.Printf("skipping %v", n)
			continue // want `without advancing`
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
			continue // want `without advancing`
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
			continue // want `without advancing`
		}
		e = e.Next()
	}
	for q.Len() > 0 {
		var zero T
		if q.Peek() == zero {
			continue // want `without advancing`
		}
		q.Drop()
	}
	for it.Valid() {
		if it.Key() == "" {
			continue // want `without advancing`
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
			continue // want `without advancing`
		}
		p.next()
	}
}

func noElse(n *node) {
	for n != nil {
		if !n.down { // want `without advancing`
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
		} else if a[i] > b[j] {
			j++
		} else {
			use(a[i]) // want `without advancing i`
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
			continue // want `without advancing`
		}
		use(p.Items)
		if p.Next == "" {
			return nil
		}
		token = p.Next
	}
}

func noAdvance(take func() *node, xs []int, it iterator) {
	for job := take(); job != nil; { // want `nothing in this loop changes what it tests`
		fmt.Println(job.name)
	}
	for i, j := 0, 0; i < len(xs); j++ { // want `nothing in this loop changes what it tests`
		use(xs[i], j)
	}
	for it.Valid() { // want `nothing in this loop changes what it tests`
		fmt.Println(it.Key())
	}
}

func noRepair(c api, n *node, s string) {
	for n != nil {
		next := n.next
		if n.down {
			continue // want `without advancing.*`
		}
		n = next
	}
	for i, width := 0, 1; i < len(s); {
		if s[i] == ' ' {
			continue // want `without advancing.*`
		}
		width = int(s[i])
		i += width
	}
	for n != nil {
		if n.down {
			continue // want `without advancing.*`
		}
		if c.Put("") != nil {
			continue
		}
		n = n.next
	}
	for i := 0; i < len(s); {
		if s[i] == ' ' {
			continue // want `without advancing.*`
		}
		if s[i] == '\\' {
			i += 2
			continue
		}
		i++
	}
	for n != nil {
		if n.down {
			continue // want `without advancing.*`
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
			continue // want `without advancing`
		}
		use(s[:i])
		s = s[i+1:]
	}
}

func peeked(r *bufio.Reader) {
	for {
		b, err := r.Peek(1)
		if err != nil {
			return
		}
		if b[0] == ' ' {
			continue // want `without advancing`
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
		p, _ := c.List("") // want `this request is the same in every iteration`
		all = append(all, p.Items...)
		if p.Next == "" {
			return all
		}
	}
}

func sameOffset(f *os.File, at int64) error {
	head := make([]byte, 8)
	for at != 0 {
		if _, err := f.ReadAt(head, at); err != nil {
			return err
		}
		if head[0] == 0 {
			continue // want `without advancing at`
		}
		at = int64(binary.BigEndian.Uint32(head[4:]))
	}
	return nil
}

func sameSeek(f io.ReadSeeker, at int64) error {
	for at != 0 {
		if _, err := f.Seek(at, io.SeekStart); err != nil {
			return err
		}
		raw := make([]byte, 16)
		if _, err := io.ReadFull(f, raw); err != nil {
			return err
		}
		var head struct{ Kind, Next int64 }
		if err := binary.Read(bytes.NewReader(raw), binary.BigEndian, &head); err != nil {
			return err
		}
		if head.Kind == 0 {
			continue // want `without advancing at`
		}
		at = head.Next
	}
	return nil
}

func scansOnly(s []rune) (words int) {
	for i := 0; i < len(s); {
		for i < len(s) && s[i] == ' ' { // want `without advancing i`
			i++
		}
		for i < len(s) && unicode.IsLetter(s[i]) {
			i++
		}
		words++
	}
	return words
}

func leavesBeforeConsuming(s string, width int) (rows []string) {
	for start := 0; start < len(s); {
		end := start
		for end < len(s) {
			if s[end] == '\n' { // want `without advancing start`
				break
			}
			end++
		}
		rows = append(rows, s[start:end])
		start = end
	}
	return rows
}

func waitsInVain(s string, out chan<- byte) {
	for i := 0; i < len(s); {
		if i%10 == 9 {
			out <- s[i]
			continue // want `without advancing i`
		}
		i++
	}
}

func neverCounted(try func() bool) bool {
	for tries := 0; tries < 3; { // want `nothing in this loop changes what it tests`
		if try() {
			return true
		}
		time.Sleep(time.Second)
	}
	return false
}

func firstPageOnly(rows func(offset, limit int) []string) (all []string) {
	offset := 0
	for {
		got := rows(offset, 50) // want `this request is the same`
		all = append(all, got...)
		if len(got) < 50 {
			return all
		}
	}
}

func tokenKept(c api) (all []string, last string) {
	for {
		p, err := c.List("") // want `this request is the same`
		if err != nil {
			return nil, ""
		}
		all = append(all, p.Items...)
		if last = p.Next; last == "" {
			return all, last
		}
		time.Sleep(time.Second)
	}
}

func mayShareElements(a, b []int) {
	i := 0
	for i < len(a) {
		if a[i] < 0 {
			b[i] = 0
			continue // want `without advancing i.*no repair: this may change what a path to a continue tests`
		}
		i++
	}
}

func stepsByTheItem(sizes []int) {
	i := 0
	for i < len(sizes) {
		if sizes[i] < 1 {
			continue // want `without advancing i.*no repair: for the skipped item, this may not advance`
		}
		i += sizes[i]
	}
}

func testGuardsTheAdvance(s []byte) {
	for len(s) > 0 {
		if len(s) < 2 {
			continue // want `without advancing s.*no repair: for the skipped item, this may not advance or may panic`
		}
		s = s[2:]
	}
}

type delayed struct{ wait int }

func (d *delayed) String() string {
	d.wait--
	return "waiting"
}

func printedWhileWaiting(jobs []*delayed) (done int) {
	for i := 0; i < len(jobs); {
		if jobs[i].wait != 0 {
			log.Print(jobs[i])
			continue // want `without advancing i.*no repair: this may change what a path to a continue tests`
		}
		done++
		i++
	}
	return done
}

func freePort(used map[string]bool, port int) int {
	name := strconv.Itoa(port)
	for _, taken := used[name]; taken; port++ { // want `nothing in this loop changes what it tests`
	}
	return port
}

func advancedAfterwards(names []string, open func(string) iterator) (keys []string) {
	for _, name := range names {
		it := open(name)
		for it.Valid() { // want `nothing in this loop changes what it tests`
			keys = append(keys, it.Key())
		}
		it.Next()
	}
	return keys
}
