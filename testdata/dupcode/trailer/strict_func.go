package trailer

import (
	"errors"
	"fmt"
	"io"
)

func tally(rows []string, n int) {}

func noPendingWork(s sink, rows []string) {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			tally(rows, len(rows))
		}
	}
	fmt.Println("putting", len(rows)) // want `from both places \(dupcode/trailer\)`
	tally(rows, len(rows))
}

func sameReturn(s sink, rows []string) (int, bool) {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			if err := s.Put(rows); err != nil {
				return len(rows), false
			}
		}
	}
	fmt.Println("putting", len(rows)) // want `from both places \(dupcode/trailer\)`
	if err := s.Put(rows); err != nil {
		return len(rows), false
	}
	return 0, true
}

func bareReturn(s sink, rows []string) (err error) {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			if err = s.Put(rows); err != nil {
				return
			}
		}
	}
	fmt.Println("putting", len(rows)) // want `from both places \(dupcode/trailer\)`
	if err = s.Put(rows); err != nil {
		return
	}
	return s.Sync()
}

// A variable may be nil, so it is the caller that returns it.
func sentinel(s sink, rows []string) error {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			if err := s.Put(rows); err != nil {
				return io.ErrShortWrite
			}
		}
	}
	fmt.Println("putting", len(rows)) // want `from both places \(dupcode/trailer\)`
	if err := s.Put(rows); err != nil {
		return io.ErrShortWrite
	}
	return nil
}

func resultNamedErr(s sink, rows []string, err string) (string, error) {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			if e := s.Put(rows); e != nil {
				return err, e
			}
		}
	}
	fmt.Println("putting", len(rows)) // want `from both places \(dupcode/trailer\)`
	if e := s.Put(rows); e != nil {
		return err, e
	}
	return "", nil
}

func laterName(s sink, rows []string) int {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			fmt.Println(s.Sync(), s)
		}
	}
	fmt.Println("putting", len(rows)) // want `from both places \(dupcode/trailer\)`
	fmt.Println(s.Sync(), s)
	step := 1
	return step
}

func mayBeNil(s sink, rows []string) error {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			if err := s.Put(rows); err != nil {
				return errors.Unwrap(err)
			}
		}
	}
	fmt.Println("putting", len(rows)) // want `no fix: errors.Unwrap\(err\) may be nil`
	if err := s.Put(rows); err != nil {
		return errors.Unwrap(err)
	}
	return s.Sync()
}

func changedAfterTest(s sink, rows []string) error {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			if err := s.Put(rows); err != nil {
				err = s.Sync()
				return err
			}
		}
	}
	fmt.Println("putting", len(rows)) // want `no fix: err may be nil`
	if err := s.Put(rows); err != nil {
		err = s.Sync()
		return err
	}
	return s.Sync()
}

func elseBranch(s sink, rows []string) error {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			if err := s.Put(rows); err != nil {
				println(err)
			} else {
				return err
			}
		}
	}
	fmt.Println("putting", len(rows)) // want `no fix: err may be nil`
	if err := s.Put(rows); err != nil {
		println(err)
	} else {
		return err
	}
	return s.Sync()
}

func innerResult(w io.Writer, rows []string) (int, error) {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			if n, err := w.Write(nil); err != nil {
				return n, err
			}
		}
	}
	fmt.Println("putting", len(rows)) // want `no fix: the results of this return would have to be passed on`
	if n, err := w.Write(nil); err != nil {
		return n, err
	}
	return 0, nil
}

func resultOrder(s sink, rows []string, n *int) (int, error) {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			if err := s.Put(rows); err != nil {
				return *n, fmt.Errorf("%w", err)
			}
		}
	}
	fmt.Println("putting", len(rows)) // want `no fix: \*n would be evaluated after the error`
	if err := s.Put(rows); err != nil {
		return *n, fmt.Errorf("%w", err)
	}
	return 0, nil
}

func deferred(s sink, rows []string) {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			defer tally(rows, len(rows))
		}
	}
	fmt.Println("putting", len(rows)) // want `no fix: the deferred call would run sooner`
	defer tally(rows, len(rows))
}

func recovering(s sink, rows []string) {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			fmt.Println(recover(), rows)
		}
	}
	fmt.Println("putting", len(rows)) // want `no fix: recover would no longer stop a panic`
	fmt.Println(recover(), rows)
}

func jumpsOut(s sink, rows []string) {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			if err := s.Put(rows); err != nil {
				goto done
			}
		}
	}
	fmt.Println("putting", len(rows)) // want `no fix: a goto leads out of the repeated code`
	if err := s.Put(rows); err != nil {
		goto done
	}
	println()
done:
	println()
}

func jumpedOver(s sink, rows []string) {
	if s == nil {
		goto done
	}
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			tally(rows, len(rows))
		}
	}
	fmt.Println("putting", len(rows)) // want `no fix: a goto would jump over`
	tally(rows, len(rows))
done:
	println()
}

func ownBool(s sink, rows []string, bool int) {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			if err := s.Put(rows); err != nil {
				return
			}
		}
	}
	fmt.Println("putting", len(rows)) // want `no fix: bool is redeclared`
	if err := s.Put(rows); err != nil {
		return
	}
	println()
}

func lastCopyDeclares(s sink, rows []string) int {
	for _, row := range rows {
		if row == "" {
			fmt.Println("putting", len(rows))
			n := min(len(rows), cap(rows))
			println(n)
		}
	}
	fmt.Println("putting", len(rows)) // want `no fix: n is declared in a copy and used beyond it`
	n := min(len(rows), cap(rows))
	println(n)
	return n
}

func firstCopyDeclares(rows []string) {
	for _, row := range rows {
		fmt.Println("putting", len(rows))
		n := min(len(rows), cap(rows))
		println(n)
		println(row, n)
	}
	fmt.Println("putting", len(rows)) // want `no fix: n is declared in a copy and used beyond it`
	n := min(len(rows), cap(rows))
	println(n)
}

func endsInTest(rows []string, yield func(int) bool) {
	for _, row := range rows {
		if row == "" {
			tally(rows, len(rows))
			fmt.Println(len(rows))
			if !yield(len(rows)) {
				return
			}
		}
	}
	tally(rows, len(rows)) // want `from both places \(dupcode/trailer\)`
	fmt.Println(len(rows))
	if !yield(len(rows)) {
		return
	}
	println()
}

func ownTrue(rows []string, stop func() bool) {
	for range rows {
		if stop() {
			return
		}
		true := len(rows) > 1
		fmt.Println(true, rows)
	}
	if stop() { // want `no fix: true is redeclared`
		return
	}
	true := len(rows) > 1
	fmt.Println(true, rows)
}

func stopsWithoutError(s sink, rows []string) error {
	for range rows {
		fmt.Println("putting", len(rows))
		if err := s.Put(rows); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
	fmt.Println("putting", len(rows)) // want `no fix: the results of this return would have to be passed on`
	if err := s.Put(rows); err == io.EOF {
		return nil
	} else if err != nil {
		return err
	}
	return s.Sync()
}
