package endless

func neverCounted(send func() int) int {
	status, tries := send(), 0
	for status > 500 && tries < 10 { // want `nothing raises tries, so this limit never ends the loop`
		status = send()
	}
	return status
}

func neverCountedInBody(try func() error, most int) (err error) {
	var failures int
	for {
		if err = try(); err == nil {
			return nil
		}
		if failures >= most { // want `nothing raises failures`
			return err
		}
	}
}

// The zero is a setting, and no count.
func noMinimum(next func() (int, bool)) (sum int) {
	least := 0
	for {
		v, ok := next()
		if !ok || least > v {
			return sum
		}
		sum += v
	}
}

func neverCountedItems(items []string, most int, show func(string)) {
	shown := 0
	for _, item := range items {
		if shown >= most { // want `nothing raises shown`
			break
		}
		show(item)
	}
}

func oneOfTwoResults(sizes func() (int, int), work func() bool) {
	size, most := sizes()
	for size < most && work() {
	}
}
