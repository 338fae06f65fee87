package flush

import (
	"bufio"
	"fmt"
	"io"
	"os"
)

func paragraphs(lines []string) (all [][]string) {
	var text []string
	for _, line := range lines {
		if line == "" {
			all = append(all, text) // want `this runs only at a mark in the input`
			text = nil
			continue
		}
		text = append(text, line)
	}
	return all
}

func pieces(s string) (all []string) {
	start := 0
	for i := range len(s) {
		if s[i] == ',' {
			all = append(all, s[start:i]) // want `the piece that starts at start`
			start = i + 1
		}
	}
	return all
}

func anyReader(br *bufio.Reader, use func(string)) {
	for {
		line, err := br.ReadString('\n')
		if err == io.EOF { // want `ReadString can return`
			return
		}
		use(line)
	}
}

func prompt(use func(string)) {
	br := bufio.NewReader(os.Stdin)
	for {
		fmt.Print("> ")
		line, err := br.ReadString('\n')
		if err != nil { // want `ReadString can return`
			return
		}
		use(line)
	}
}

// A few letters are a record, and a part of one is of no use.
func codons(bases string, use func(string)) {
	codon := ""
	for _, b := range bases {
		codon += string(b)
		if len(codon) == 3 {
			use(codon) // want `what codon holds`
			codon = ""
		}
	}
}

// The owner stops the loop by quit, and may never close the input.
func flushedOnQuit(in chan int, quit chan struct{}, write func([]int)) {
	var batch []int
	for {
		select {
		case v, ok := <-in:
			if !ok {
				return
			}
			if batch = append(batch, v); len(batch) == 100 {
				write(batch) // want `flush after the loop too`
				batch = nil
			}
		case <-quit:
			write(batch)
			return
		}
	}
}
