// Package qsort is loopvet's worked example: Hoare's partition, taken from
// three loops to one.
//
// [Sort] is a quicksort that takes its partition [Scheme] as an argument:
//
//   - [Hoare], [DoWhile], [Prepared], [Relocated] and [SingleLoop] are the
//     stages of the refactoring, in that order.
//   - [SentinelNested] and [SentinelSingle] need no bounds in their scans.
//   - [Lomuto] and [Variation1] to [Variation4] take quadratic time on equal keys.
//
// The algorithms are those of Shoupu Wan, "Loop Programming Practices that
// Simplify Quicksort Implementations". The package is for reading and
// measuring, and loopvet's findings in it are intended; programs should call
// [slices.Sort]. The walk-through and the figures are in docs/quicksort.md.
package qsort
