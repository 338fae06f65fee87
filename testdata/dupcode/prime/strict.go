package prime

import "os"

func short(s string, i int) int {
	i++
	for i < len(s) && s[i] == ' ' { // want `one copy \(`
		i++
	}
	return i
}

func fencePost(x uint64, square func(uint64) uint64) uint64 {
	x = square(x)
	for i := 0; i < 9; i++ { // want `no fix: a counted loop would lose its condition`
		x = square(x)
	}
	return x
}

func continueSkips(next func() int, retry func() bool) {
	v := next()
	for v > 0 { // want `no fix: a continue skips the second copy \(line 25\)`
		if retry() {
			continue
		}
		v = next()
	}
}

func entered(next func() int, again func() bool) {
	v := next()
top:
	for v > 0 { // want `no fix: a goto enters the loop after the first copy`
		if again() {
			goto top
		}
		v = next()
	}
}

func headerVariableKept(next func() int) (ps []*int) {
	for v := next(); v > 0; { // want `no fix: v can be declared neither in the loop nor outside`
		ps = append(ps, &v)
		v = next()
	}
	return ps
}

func otherTypeInBody(g game, next func() int) {
	v := next()
	use(v)
	for g.Running() { // want `no fix: the body declares another v`
		v := "text"
		use(v)
		w := next()
		use(w)
	}
}

func typeNotImported(f *os.File) {
	info, _ := f.Stat()
	mode := info.Mode()
	for mode.IsDir() { // want `no fix: the type fs.FileMode cannot be written here`
		info, _ = f.Stat()
		mode = info.Mode()
	}
	use(mode)
}

func nameInBetween(g game, next func() int) {
	n := next()
	use(n)
	for n := 0; n < 3; n++ { // want `no fix: another n is declared in between`
		n := next()
		use(n)
	}
}

func onlyTheCopyReads(g game, next func() error) {
	var err error
	err = next()
	use(err)
	for g.Running() { // want `no fix: err would be left unused`
		err := next()
		g.Move()
		err = next()
		use(err)
	}
}

func returnShowsTheOrder(seen map[int]bool, err error, n int) error {
	if err != nil {
		return err
	}
	seen[n] = true
	for n > 0 {
		n--
		if err != nil {
			return err
		}
	}
	return nil
}

func iteratorFinishes(next func() int, seq func(func() bool)) {
	v := next()
values:
	for v > 0 { // want `no fix: an iterator finishes`
		for range seq {
			v = next()
			continue values
		}
		v = next()
	}
}

func redraw(draw func() int, old int) int {
	v := draw()
	for v == old { // want `one copy \(`
		v = draw()
	}
	return v
}

func search(name func(int) string, taken map[string]bool, n int) string {
	s := name(n)
	for taken[s] { // want `one copy \(`
		n++
		s = name(n)
	}
	return s
}

func retry(dial func() (int, error), pause func()) int {
	conn, err := dial()
	for err != nil { // want `one copy \(`
		pause()
		conn, err = dial()
	}
	return conn
}
