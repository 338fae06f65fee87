package stale

import (
	"errors"
	"log"
)

func missing(want, have []string) (out []string) {
	found := false // whether w is there
	for _, w := range want {
		for _, h := range have {
			if h == w {
				found = true
				break
			}
		}
		if !found { // want `found is never reset`
			out = append(out, w)
		}
	}
	return out
}

func primes(n int) (out []int) {
	prime, p := true, 2
	for ; p < n; p++ {
		for d := 2; d < p && prime; d++ {
			if p%d == 0 {
				prime = false
			}
		}
		switch {
		case !prime: // want `prime is never reset.*no repair: prime has no declaration of its own`
			continue
		}
		out = append(out, p)
	}
	return out
}

func owners(names []string, head *node) (out []*node) {
	var owner *node
	for _, name := range names {
		for n := head; n != nil; n = n.next {
			if n.name == name {
				owner = n
			}
		}
		if owner == nil { // want `owner is never reset`
			continue
		}
		out = append(out, owner)
	}
	return out
}

func columns[T comparable](want, header []T) (out []int) {
	at := -1
	for _, w := range want {
		for i, h := range header {
			if h == w {
				at = i
				break
			}
		}
		out = append(out, at) // want `at is never reset`
	}
	return out
}

func oldError(jobs <-chan string, run func(string) error) (done int) {
	var err error
	for job := range jobs {
		if job != "" {
			err = run(job)
		}
		if err != nil { // want `err may still hold the error of an earlier iteration here`
			log.Print(err)
			continue
		}
		done++
	}
	return done
}

func twoSearches(users, groups []string, u, g string) error {
	found := false
	for _, x := range users {
		if x == u {
			found = true
		}
	}
	if !found {
		return errors.New("no user")
	}
	for _, x := range groups {
		if x == g {
			found = true
		}
	}
	if !found { // want `found is not reset after the loop on line 88`
		return errors.New("no group")
	}
	return nil
}

func usedBefore(want, have []string, note func(bool)) {
	found := len(have) < 0
	note(found)
	found = false
	for _, w := range want {
		for _, h := range have {
			if h == w {
				found = true
			}
		}
		note(found) // want `found is never reset.*no repair: found has no declaration of its own`
	}
}

func fallback(users, groups []string, name string) error {
	found := false
	for _, x := range users {
		if x == name {
			found = true
		}
	}
	if !found {
		for _, x := range groups {
			if x == name {
				found = true
			}
		}
	}
	if !found {
		return errors.New("unknown")
	}
	return nil
}

func leavesOnHit(rows [][]int, x int) {
	found := false
	for _, row := range rows {
		for _, y := range row {
			if y == x {
				found = true
			}
		}
		if found {
			break
		}
	}
}

func summary(rows [][]int) bool {
	negative := false
	for _, row := range rows {
		for _, y := range row {
			if y < 0 {
				negative = true
			}
		}
		if negative {
			log.Print("so far negative")
		}
	}
	return negative
}

func afterHeader(lines []string, show func(string)) {
	started := false
	for _, line := range lines {
		if line == "" {
			started = true
		}
		if started {
			show(line)
		}
	}
}

func fillDown(cells []string) (out []string) {
	last := ""
	for _, c := range cells {
		if c != "" {
			last = c
		}
		out = append(out, last)
	}
	return out
}

func resetWhenUsed(want, have []string, show func(string)) {
	found := false
	for _, w := range want {
		for _, h := range have {
			if h == w {
				found = true
			}
		}
		if found {
			show(w)
			found = false
		}
	}
}

func firstErrorSticks(jobs <-chan string, run func(string) error) {
	var err error
	for job := range jobs {
		if err == nil {
			err = run(job)
		}
		if err != nil {
			log.Print(job, " dropped: ", err)
		}
	}
}

func drain(in <-chan int, use func(int)) {
	stopped := false
	for x := range in {
		if x < 0 {
			stopped = true
		}
		if !stopped {
			use(x)
		}
	}
}

func pathSoFar(levels [][]int, x int, fail func(int)) {
	parent := -1
next:
	for _, level := range levels {
		for i, y := range level {
			if y == x {
				parent = i
				continue next
			}
		}
		fail(parent)
	}
}

func estimate(rounds [][]float64, show func(float64)) {
	guess := 0.0
	for _, round := range rounds {
		for _, x := range round {
			if x < 1 {
				guess = x
			}
		}
		show(guess)
	}
}

func firstValueHidden(want, have []int, note func(int)) {
	const none = -1
	at := none
	note(at)
	for _, none := range want {
		for i, h := range have {
			if h == none {
				at = i
			}
		}
		note(at) // want `at is never reset.*no repair: at is also used outside the loop's`
	}
}

func columnFoundOnce(rows [][]string, name string) (out []string) {
	at := -1
	for i, row := range rows {
		if i == 0 {
			for j, title := range row {
				if title == name {
					at = j
				}
			}
		}
		if at >= 0 {
			out = append(out, row[at])
		}
	}
	return out
}

func headingCarriesOn(rows [][]string) (out []string) {
	heading := ""
	for _, row := range rows {
		for _, cell := range row {
			if cell[0] == '#' {
				heading = cell
			}
		}
		out = append(out, heading)
	}
	return out
}

func flagForBreak(lines []string) (head []string) {
	done := false
	for _, line := range lines {
		if line == "" {
			done = true
		}
		if !done {
			head = append(head, line)
		}
	}
	return head
}

func resetForEachGroup(groups [][][]string, name string, note func(bool)) {
	var found bool
	for _, group := range groups {
		found = false
		for _, row := range group {
			for _, cell := range row {
				if cell == name {
					found = true
				}
			}
			note(found)
		}
	}
}

func bothOrNeither(stacks [][]string, complain func()) {
	outer, inner := false, false
	for _, stack := range stacks {
		for _, frame := range stack {
			switch frame {
			case "outer":
				outer = true
			case "inner":
				inner = true
			}
		}
		if outer != inner {
			complain()
		}
	}
}

func widestSoFar(tables [][]string, show func(int)) {
	widest := 0
	for _, table := range tables {
		for _, cell := range table {
			if len(cell) > widest {
				widest = len(cell)
			}
		}
		show(widest)
	}
}

type option struct {
	name    string
	negated bool
}

func alsoReadAsTotal(xs, ys []int) (out []int) {
	found := false
	for _, x := range xs {
		for _, y := range ys {
			if x == y {
				found = true
				break
			}
		}
		if x < 0 {
			continue
		}
		if !found { // want `found is never reset.*no repair: not every iteration comes here`
			out = append(out, x)
		}
	}
	return out
}
