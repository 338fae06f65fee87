// Package dupcode defines an analyzer that finds code that is duplicated around a loop.
//
// # Analyzer dupcode
//
// dupcode: find code that is duplicated around a loop
//
// Two copies of one step, one in the loop and one beside it, tend to drift
// apart. The rules, with the level at which each reports:
//
//   - prime (tidy): the statements before a loop are repeated at its end.
//     The fix rotates the loop.
//   - trailer (tidy): the statements after a loop repeat its head, or a block
//     in it. The fix rotates the loop, or gives both places one function.
//   - drift (bugs): two such copies nearly match, but for an argument, a step,
//     an error check or a shadowed variable.
//   - skip (bugs): a path goes round the loop without advancing.
//
// For example, prime turns
//
//	tok := next()
//	for tok != "" {
//		use(tok)
//		tok = next()
//	}
//
// into
//
//	for {
//		tok := next()
//		if tok == "" {
//			break
//		}
//		use(tok)
//	}
package dupcode
