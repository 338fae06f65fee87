package stale

import "strings"

func readPastTheUse(want, have []int) (out []int) {
	found := false
	for _, w := range want {
		for _, h := range have {
			if w == h {
				found = true
			}
		}
		if w > 0 && !found { // want `found is never reset.*no repair: not every iteration comes here`
			out = append(out, w)
		}
		if w == 0 {
			println("any so far:", found)
		}
	}
	return out
}

func retriedOnce(try func() error) error {
	retried := false
	for {
		if err := try(); err != nil {
			if retried {
				return err
			}
			retried = true
		}
		if !retried { // want `retried is never reset.*no repair: this may want all that retried has gathered`
			return nil
		}
	}
}

func prefixForTheNext(rows [][]string) (out []string) {
	var line strings.Builder
	for _, row := range rows {
		for _, cell := range row {
			line.WriteString(cell)
		}
		out = append(out, line.String()) // want `line is never reset.*no repair: this may set line for the next iteration`
		if len(row) == 0 {
			line.WriteString("> ")
		}
	}
	return out
}

func roomIsShared(rows [][]int, show func([]int)) {
	line := make([]int, 0, 4)
	for _, row := range rows {
		for _, cell := range row {
			line = append(line, cell)
		}
		show(line) // want `line is never reset.*no repair: make\(\[\]int, 0, 4\) may not give the same value`
	}
}

func missIsNotTested(want, have []int, show func(int)) {
	at := -1
	for _, w := range want {
		for i, h := range have {
			if w == h {
				at = i
			}
		}
		show(at) // want `at is never reset.*no repair: this may not expect an item for which nothing is found`
	}
}

func declarationHasLabel(want, have []int, again func() bool) (out []int) {
start:
	found := false
	for _, w := range want {
		for _, h := range have {
			if w == h {
				found = true
			}
		}
		if !found { // want `found is never reset.*no repair: the declaration of found has a label`
			out = append(out, w)
		}
	}
	if again() {
		goto start
	}
	return out
}

func firstOfEach(rows [][]int) (firsts []int, lists [][]int) {
	var list []int
	for _, row := range rows {
		for _, x := range row {
			list = append(list, x)
		}
		lists = append(lists, list) // want `list is never reset.*no repair: the loop may not expect an item for which list stays empty`
		firsts = append(firsts, list[0])
	}
	return firsts, lists
}

func readAgainLater(rows [][]int) (out []int) {
	found := false
	for i, row := range rows {
		for _, x := range row {
			if x == i+1 {
				found = true
			}
		}
		if found && len(row) > 0 { // want `found is never reset.*no repair: this may want all that found has gathered`
			out = append(out, i)
		}
		if i == len(rows)-1 {
			println("any hit:", found)
		}
	}
	return out
}

func parkedInALocal(rows [][]int) (out []string) {
	var b strings.Builder
	for _, row := range rows {
		for range row {
			b.WriteString("x")
		}
		text := b.String() // want `b is never reset.*no repair: this keeps b for other uses`
		if len(row) > 0 {
			out = append(out, text)
		} else {
			println("so far", len(text))
		}
	}
	return out
}
