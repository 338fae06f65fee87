//go:build unix

package qsort

import (
	"syscall"
	"testing"
	"time"
)

// processorTime returns how long this process has run. Unlike the wall clock,
// it stands still while another program has the processor.
func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
