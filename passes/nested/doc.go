// Package nested defines an analyzer that finds nested loops that can be one.
//
// # Analyzer nested
//
// nested: find nested loops that can be one
//
// The rules, with the level at which each reports:
//
//   - thin (tidy): inner loops can be the arms of one switch. The fix builds it.
//   - overrun (bugs): an inner loop steps the outer one's index and indexes
//     with it, without the outer one's bound.
//
// For example, thin turns
//
//	for {
//		for a[i] < p {
//			i++
//		}
//		for a[j] > p {
//			j--
//		}
//		rest()
//	}
//
// into
//
//	for {
//		switch {
//		case a[i] < p:
//			i++
//		case a[j] > p:
//			j--
//		default:
//			rest()
//		}
//	}
//
// Thinning costs time, because each step runs the earlier tests again. A
// quicksort of ints becomes 1 or 2% slower on shuffled input, and about 30%
// slower on sorted input. In a hot loop, keep the nest and write
//
//	//loopvet:ignore nested/thin this loop is hot
package nested
