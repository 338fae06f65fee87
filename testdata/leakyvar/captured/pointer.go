package captured

import (
	"container/heap"
	"container/list"
	"database/sql"
	"encoding/json"
	"fmt"
	"io"

	"fixtures/leakyvar/captured/pool"
)

func pointers[T any](all []T) (out []*T) {
	var v T
	for _, v = range all {
		out = append(out, &v) // want `all iterations share v`
	}
	return out
}

func scanned(rows *sql.Rows) (all []*node, err error) {
	var n node
	for rows.Next() {
		if err := rows.Scan(&n.name); err != nil {
			return nil, err
		}
		all = append(all, &n) // want `all iterations share n`
	}
	return all, nil
}

func decoded(dec *json.Decoder, out chan<- *node) {
	var n node
	for dec.Decode(&n) == nil {
		out <- &n // want `all iterations share n`
	}
}

func inRecords(names []string) (tasks []pool.Task) {
	var name string
	for i := range names {
		name = names[i]
		task := pool.Task{}
		task.Name = &name
		tasks = append(tasks, task) // want `all iterations share name`
	}
	return tasks
}

func constructed(names []string) (tasks []*pool.Task) {
	var name string
	for _, name = range names {
		tasks = append(tasks, pool.NewTask(&name)) // want `all iterations share name`
	}
	return tasks
}

func containers(all []node, l *list.List, h heap.Interface, s *pool.Stack[*node]) {
	var a, b, c node
	for i := range all {
		a, b, c = all[i], all[i], all[i]
		l.PushBack(&a)   // want `all iterations share a`
		heap.Push(h, &b) // want `all iterations share b`
		s.Put(&c)        // want `all iterations share c`
	}
}

func linked(names []string) (head *node) {
	var n node
	for _, name := range names {
		n = node{name, head}
		head = &n // want `all iterations share n`
	}
	return head
}

func best(all []node, want string) *node {
	var hit *node
	var n node
	for _, n = range all {
		if n.name == want {
			hit = &n // want `all iterations share n`
		}
	}
	return hit
}

func chunks(r io.Reader) (all [][]byte) {
	var buf [512]byte
	for {
		n, err := r.Read(buf[:])
		if err != nil {
			return all
		}
		all = append(all, buf[:n]) // want `the next iteration refills buf`
	}
}

func onePointer(names []string) (all []*node) {
	n := &node{}
	for _, name := range names {
		n.name = name
		all = append(all, n) // want `all iterations share n`
	}
	return all
}

func copiedOut(names []string, l *pool.Log, enc *json.Encoder) (all []string) {
	var name string
	for _, name = range names {
		l.Add(&name)
		_ = enc.Encode(&name)
		all = append(all, fmt.Sprint(&name))
	}
	return all
}

func firstOnly(all []node, want string) (hit *node) {
	var n node
	for _, n = range all {
		if n.name == want {
			hit = &n
			break
		}
	}
	return hit
}

func elements(n int) (out []*int) {
	var slots [8]int
	for i := range n {
		slots[i] = i
		out = append(out, &slots[i])
	}
	return out
}

func commonParent(names []string) (children []node) {
	var parent node
	for _, name := range names {
		children = append(children, node{name, &parent})
		parent.name += name
	}
	return children
}

func marker(list func(*pool.Task) string) {
	var request pool.Task
	var next string
	for {
		if next = list(&request); next == "" {
			return
		}
		request.Name = &next
	}
}

func argumentsReused(rows *sql.Rows, use func(string)) {
	var name string
	var args []any
	for rows.Next() {
		name = ""
		args = append(args[:0], &name)
		_ = rows.Scan(args...)
		use(name)
	}
}

func flushed(names []string, write func([]*string)) {
	var name string
	var batch []*string
	for _, name = range names {
		batch = append(batch, &name)
		write(batch)
		batch = nil
	}
}

func packets(r io.Reader, handle func([]byte)) {
	buf := make([]byte, 512)
	for {
		n, err := r.Read(buf)
		if err != nil {
			return
		}
		go handle(buf[:n]) // want `the next iteration refills buf`
	}
}

func oneMap(names []string) (rows []map[string]string) {
	row := map[string]string{}
	for _, name := range names {
		row["name"] = name
		rows = append(rows, row) // want `the next iteration refills row`
	}
	return rows
}

func oneRequest(names []string, send func(*node)) {
	request := &node{}
	for _, name := range names {
		request.name = name
		go func() { send(request) }() // want `all iterations share request`
	}
}

func bytesCopied(r io.Reader) (all []byte, lines []string) {
	buf := make([]byte, 512)
	for {
		n, err := r.Read(buf)
		if err != nil {
			return all, lines
		}
		all, lines = append(all, buf[:n]...), append(lines, string(buf[:n]))
	}
}

func slotEach(names []string, use func([]string, int)) {
	slots := make([]string, len(names))
	for i, name := range names {
		slots[i] = name
		go use(slots, i)
	}
}

func offeredAgain(s *pool.Stack[*node], names []string) {
	n := new(node)
	for _, name := range names {
		if n.name = name; s.Offer(n) {
			break
		}
	}
}
