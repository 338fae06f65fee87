// Package dupcode defines an analyzer that finds code that is duplicated around a loop.
//
// # Analyzer dupcode
//
// dupcode: find code that is duplicated around a loop
package dupcode
