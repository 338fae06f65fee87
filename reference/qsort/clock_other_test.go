//go:build !unix

package qsort

import (
	"testing"
	"time"
)

var started = time.Now()

// processorTime falls back on the wall clock where there is no getrusage.
func processorTime(*testing.B) time.Duration { return time.Since(started) }
