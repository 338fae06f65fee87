package flush

import "net"

// The last flush is there, and a dry run goes around it on purpose.
func unlessDry(items []string, dry bool, save func([]string)) {
	var batch []string
	for _, item := range items {
		batch = append(batch, item)
		if len(batch) >= 100 {
			save(batch)
			batch = nil
		}
	}
	if dry {
		return
	}
	save(batch)
}

// The item that is added to the input causes the last flush.
func runs(levels []int, show func([]int)) {
	levels = append(levels, -1)
	var run []int
	for _, level := range levels {
		if len(run) > 0 && run[0] != level {
			show(run)
			run = nil
		}
		run = append(run, level)
	}
}

// What is left at the end is a part of a frame.
func frames(conn net.Conn, size int, send func([]byte)) {
	var chunk []byte
	buf := make([]byte, 512)
	for {
		n, err := conn.Read(buf)
		if err != nil {
			return
		}
		chunk = append(chunk, buf[:n]...)
		if len(chunk) >= size {
			send(chunk[:size])
			tail := chunk[size:]
			chunk = make([]byte, 0, size)
			chunk = append(chunk, tail...)
		}
	}
}
