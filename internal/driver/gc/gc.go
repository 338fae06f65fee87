// Package gc tunes the garbage collector for a process that analyses one package.
package gc

import (
	"os"
	"runtime"
	"runtime/debug"
)

// firstCollection is the heap size, in MB, at which the collector first runs.
const firstCollection = 128

// Delay puts off the first garbage collection. Syntax trees and types
// stay live until the process exits, so early cycles free little, and most units
// end before one is due. After it, the heap of a large unit grows as usual.
func Delay() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const defaultFirst = 4 // MB; the runtime scales it by the percentage
	usual := debug.SetGCPercent(100 * firstCollection / defaultFirst)
	runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
