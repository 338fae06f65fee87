// Package statefulcond defines an analyzer that finds loop conditions that change state.
//
// # Analyzer statefulcond
//
// statefulcond: find loop conditions that change state
//
// Whether a call changes state is read from its body, across packages. A call
// that is itself the test, as in "for sc.Scan()", is an idiom. The rules, with
// the level at which each reports:
//
//   - hidden (tidy): a change of state is buried in an index, or there are
//     several. The fix makes each a statement.
//   - order (bugs): a cursor advances before an independent limit is tested,
//     and is used again.
//   - bound (bugs): a counter runs against a bound that is redrawn, or that
//     the body shrinks.
//
// For example, order reports that a row is lost each time that this loop fills
// its batch:
//
//	for rows.Next() && len(batch) < size {
//		batch = append(batch, scan(rows))
//	}
package statefulcond
