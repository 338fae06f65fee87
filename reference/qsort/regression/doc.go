// Package regression keeps the worked example and loopvet in step. Its tests run
// the command on copies of the schemes, and hold the results against the
// checked-in stages, the tests of package qsort and docs/quicksort.md.
//
// After a deliberate change to a fix or a message, -update rewrites the
// listings and the verdicts in that page.
package regression
