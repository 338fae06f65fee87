package endless

import "context"

func found(xs []int) (at int) {
	for i, x := range xs {
		switch {
		case x < 0:
			use(x)
		case x == 0:
			at = i
			break // want `leaves only the switch`
		}
	}
	return at
}

// "if ok" with nothing for the other case is a habit, and no sign that the channel is ever closed.
func onlyWhenOpen(in chan int, done chan struct{}, use func(int)) {
	for {
		select {
		case v, ok := <-in: // want `once this channel is closed`
			if ok {
				use(v)
			}
		case <-done:
			return
		}
	}
}

// The samples may end as soon as the context does.
func untilSamplesEnd(ctx context.Context, samples chan int) (sum int, cancelled bool) {
	for {
		select {
		case v, ok := <-samples:
			if !ok {
				return sum, cancelled
			}
			sum += v
		case <-ctx.Done(): // want `once this channel is closed`
			cancelled = true
		}
	}
}
