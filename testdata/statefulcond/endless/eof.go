package endless

import (
	"bufio"
	"io"
	"time"
)

func blankBeforeEnd(r *bufio.Reader, handle func(string)) error {
	for {
		line, err := r.ReadString('\n')
		if err != nil && err != io.EOF {
			return err
		}
		if len(line) < 2 {
			continue // want `at the end of the input this starts the next iteration before the test for io.EOF`
		}
		handle(line)
		if err == io.EOF {
			return nil
		}
	}
}

func endBeforeBlank(r *bufio.Reader, handle func(string)) error {
	for {
		line, err := r.ReadString('\n')
		if len(line) > 1 {
			handle(line)
		}
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// The file is expected to grow.
func followsGrowth(r *bufio.Reader, handle func(string)) error {
	for {
		line, err := r.ReadString('\n')
		if err != nil && err != io.EOF {
			return err
		}
		if line == "" {
			time.Sleep(time.Second)
			continue
		}
		handle(line)
		if err == io.EOF {
			return nil
		}
	}
}
