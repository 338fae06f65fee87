// Package leakyvar defines an analyzer that finds loop variables that leak.
//
// # Analyzer leakyvar
//
// leakyvar: find loop variables that leak
//
// A variable that outlives its loop carries values to where nobody expects them.
// The rules, with the level at which each reports:
//
//   - scope (tidy): a loop variable is declared outside, and dead afterwards.
//     The fix declares it in the header.
//   - setup (tidy): variables that only the loop uses carry nothing from one
//     iteration to the next. The fix declares them inside.
//   - escape (strict): a loop variable is read after the loop. The fix hands
//     the result over by name, or calls package slices.
//   - exhausted (bugs): such a read is wrong when the loop ran out.
//   - stale (bugs): a loop uses a value left by an earlier loop or iteration.
//   - captured (bugs): a goroutine, defer, closure or pointer keeps a variable
//     that the next iteration assigns.
//
// For example, exhausted reports the last line of
//
//	i := 0
//	for i < len(a) && a[i] < key {
//		i++
//	}
//	return a[i] == key
package leakyvar
