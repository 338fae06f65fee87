package captured

import (
	"encoding/xml"
	"io"
	"os"
	"sync"
)

// Each iteration first waits for the goroutine of the previous one.
func oneAtATime(names []string, use func(string)) {
	var wg sync.WaitGroup
	var name string
	for i := range names {
		wg.Wait()
		name = names[i]
		wg.Add(1)
		go func() {
			defer wg.Done()
			use(name)
		}()
	}
	wg.Wait()
}

type journal struct {
	file  *os.File
	count int
}

func (j *journal) put(line string) {
	j.count++
	j.file.WriteString(line)
}

type journalled struct {
	line string
	in   *journal
}

// A method that acts on the outside serves all iterations, and does not fill its receiver.
func journalAll(file *os.File, lines []string) (all []journalled) {
	j := journal{file: file}
	for _, line := range lines {
		j.put(line)
		all = append(all, journalled{line, &j})
	}
	return all
}

// Each round replaces every column, and has used the old ones up.
func columnsOfOneBuffer(columns [][]byte, buf []byte, rounds int, write func([][]byte)) {
	for round := range rounds {
		buf[0] = byte(round)
		for i := range columns {
			columns[i] = buf[:1]
		}
		write(columns)
	}
}

type packet struct{ parts [][]byte }

func (p *packet) Unmarshal(data []byte) error {
	p.parts = p.parts[:0]
	for len(data) > 4 {
		p.parts, data = append(p.parts, data[:4]), data[4:]
	}
	for _, part := range p.parts {
		if part[0] == 0 || part[1] == 0 {
			return io.ErrUnexpectedEOF
		}
	}
	return nil
}

// Each packet takes the place of the one before it.
func forward(in io.Reader, send func(*packet)) {
	buf, p := make([]byte, 1500), new(packet)
	for {
		n, err := in.Read(buf)
		if err != nil || p.Unmarshal(buf[:n]) != nil {
			return
		}
		send(p)
	}
}

func copiedTokens(dec *xml.Decoder) (all []xml.Token) {
	for {
		token, err := dec.Token()
		if err != nil {
			return all
		}
		all = append(all, xml.CopyToken(token))
	}
}
