package captured

import (
	"encoding/binary"
	"io"
	"net"
	"strconv"
)

func batchRewound(in <-chan int, out chan<- []int) {
	var batch []int
	for x := range in {
		if batch = append(batch, x); len(batch) == 8 {
			out <- batch // want `the next iteration refills batch`
			batch = batch[:0]
		}
	}
}

func numbersFormatted(xs []int64) (texts [][]byte) {
	scratch := make([]byte, 0, 20)
	for _, x := range xs {
		texts = append(texts, strconv.AppendInt(scratch[:0], x, 10)) // want `the next iteration refills scratch`
	}
	return texts
}

func keysEncoded(ids []uint32) (keys [][]byte) {
	key := make([]byte, 4)
	for _, id := range ids {
		binary.BigEndian.PutUint32(key, id)
		keys = append(keys, key) // want `the next iteration refills key`
	}
	return keys
}

func selected(in <-chan node, quit <-chan bool, out chan<- *node) {
	var n node
	for {
		select {
		case n = <-in:
			out <- &n // want `all iterations share n`
		case <-quit:
			return
		}
	}
}

func filledByAnyCall(fill func(*node) bool) (all []*node) {
	var n node
	for fill(&n) {
		all = append(all, &n) // want `all iterations share n`
	}
	return all
}

func bufferForEachElement(rows, from [][]int) {
	for i := range rows {
		rows[i] = append(rows[i][:0], from[i]...)
	}
}

func elementsCopied(r interface{ Read([]node) (int, error) }) (all []node) {
	buf := make([]node, 8)
	for {
		n, err := r.Read(buf)
		if all = append(all, buf[:n]...); err != nil {
			return all
		}
	}
}

func arena(r io.Reader, sizes []int) (parts [][]byte) {
	free := make([]byte, 1024)
	for _, size := range sizes {
		_, _ = io.ReadFull(r, free[:size])
		parts, free = append(parts, free[:size]), free[size:]
	}
	return parts
}

func openedOnce(names []string, open func() io.Closer, wrap func(io.Closer) io.Writer) {
	var conn io.Closer
	var w io.Writer
	for _, name := range names {
		if w == nil {
			conn = open()
			defer func() { conn.Close() }()
			w = wrap(conn)
		}
		_, _ = io.WriteString(w, name)
	}
}

func parameterOfHelper(names []string, greet func(string)) {
	start := func(name string) func() { return func() { greet(name) } }
	for i := range names {
		go start(names[i])()
	}
}

func answeredThroughPipe(names []string) {
	var name string
	for _, name = range names {
		client, server := net.Pipe()
		go func() { _, _ = io.WriteString(client, name) }()
		_, _ = io.ReadFull(server, make([]byte, len(name)))
	}
}

func passedToBeRead(name string, filters []func(*node) bool, out chan<- *node) {
	event := node{name: name}
	for _, matches := range filters {
		if matches(&event) {
			out <- &event
		}
	}
}

func closureChosen(commands []string, run func(string, func() *node)) {
	var open *node
	current := func() *node { return open }
	var get func() *node
	for _, command := range commands {
		if command == "begin" {
			open, get = &node{name: command}, current
		}
		run(command, get)
	}
}

type queue struct{ done chan bool }

func (q *queue) finish() { <-q.done }

func newQueue(work func()) *queue {
	q := &queue{done: make(chan bool)}
	go func() { work(); close(q.done) }()
	return q
}

func finishedThroughHandle(names []string, greet func(string)) {
	var name string
	for _, name = range names {
		q := newQueue(func() { greet(name) })
		q.finish()
	}
}

type page struct{ widest int }

type line struct {
	page *page
	text string
}

func commonOwner(texts []string) (lines []line) {
	var p page
	for _, text := range texts {
		if len(text) > p.widest {
			p.widest = len(text)
		}
		lines = append(lines, line{&p, text})
	}
	return lines
}

type worker struct{ total *int }

func newWorker(total *int, start func(*worker)) *worker {
	w := &worker{total}
	defer start(w)
	return w
}

func commonTotal(workers []*worker, start func(*worker)) {
	var total int
	for i := range workers {
		workers[i] = newWorker(&total, start)
	}
}
