package stale

import (
	"encoding/json"
	"io/fs"
	"os"
)

type problem struct {
	fatal bool
	minor bool
}

// Only items of one kind are left out, once another has been seen.
func worthShowing(problems []problem) (kept []problem) {
	failed := false
	for _, p := range problems {
		if p.fatal {
			failed = true
		}
		if p.minor && failed {
			continue
		}
		kept = append(kept, p)
	}
	return kept
}

// A search ends on success, so its last error says why nothing was found.
func openFirst(roots []fs.FS, name string) (f fs.File, err error) {
	for _, root := range roots {
		f, err = root.Open(name)
		if err != nil {
			if os.IsNotExist(err) {
				continue
			}
			return nil, err
		}
		if f != nil {
			return f, nil
		}
	}
	return f, err
}

// Whether any step applies does not depend on the row.
func sameForAllRows(rows [][]byte, steps []func([]byte)) {
	applied := false
	for _, row := range rows {
		for _, step := range steps {
			if step != nil {
				step(row)
				applied = true
			}
		}
		if !applied {
			break
		}
	}
}

// Only some items are looked up, and from the first hit on the flag is meant to stay.
func fromFirstMark(items, marks []int, report func(int)) {
	past := false
	for _, item := range items {
		if item < 0 {
			for _, mark := range marks {
				if item == mark {
					past = true
				}
			}
		}
		if past {
			report(item)
		}
	}
}

func headingOnce(ins, outs [][]string, emit func(string)) {
	first := true
	for i := range ins {
		for _, name := range ins[i] {
			if first {
				emit("start:")
				first = false
			}
			emit(name)
		}
		for _, name := range outs[i] {
			if first {
				emit("start:")
				first = false
			}
			emit(name)
		}
	}
}

// The rows are numbered through all sections.
func transposed(sections [][][]int, columns [][]bool) {
	n := 0
	for _, section := range sections {
		for _, row := range section {
			for _, x := range row {
				columns[x][n] = true
			}
			n++
		}
	}
}

// The second loop clears what the first has set.
func opensAndCloses(head, rest []string) bool {
	open := false
	for _, line := range head {
		if line == "begin" {
			open = true
			break
		}
	}
	if !open {
		return false
	}
	for _, line := range rest {
		if line == "end" {
			open = false
			break
		}
	}
	if open {
		return false
	}
	return true
}

func pollsStatus(fetch func() []byte, want string) bool {
	status := &struct{ State string }{}
	for range 10 {
		if err := json.Unmarshal(fetch(), status); err != nil {
			return false
		}
		if len(status.State) > 0 && status.State == want {
			return true
		}
	}
	return false
}

// Each query takes the sizes in that the previous one had no room for.
func upTo(sizes, queries []int, answer func([]int)) {
	i, taken := 0, []int{}
	for _, q := range queries {
		for ; i < len(sizes) && sizes[i] <= q; i++ {
			taken = append(taken, sizes[i])
		}
		answer(taken)
	}
}
