package output

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// Progress keeps a status line on a terminal. A short run shows none.
type Progress struct {
	mu          sync.Mutex
	done, total int

	stop    chan struct{}
	stopped sync.WaitGroup
}

// StartProgress writes the line to w after each tick, until Stop.
func StartProgress(w io.Writer, tick time.Duration) *Progress {
	p := &Progress{stop: make(chan struct{})}
	p.stopped.Go(func() { p.show(w, tick) })
	return p
}

// Update sets how many packages are done.
func (p *Progress) Update(done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done, p.total = done, total
}

// Stop erases the line.
func (p *Progress) Stop() {
	close(p.stop)
	p.stopped.Wait()
}

func (p *Progress) show(w io.Writer, tick time.Duration) {
	start := time.Now()
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for shown := 0; ; {
		select {
		case <-ticker.C:
			line := p.status(time.Since(start))
			shown = max(shown, len(line))
			_, _ = fmt.Fprintf(w, "\r%-*s", shown, line)
		case <-p.stop:
			if shown > 0 {
				_, _ = fmt.Fprintf(w, "\r%*s\r", shown, "")
			}
			return
		}
	}
}

func (p *Progress) status(elapsed time.Duration) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	elapsed = elapsed.Round(time.Second)
	if p.total == 0 {
		return fmt.Sprintf("loopvet: loading, %v", elapsed)
	}
	return fmt.Sprintf("loopvet: %d of %s, %v", p.done, Count(p.total, "package", "packages"), elapsed)
}
