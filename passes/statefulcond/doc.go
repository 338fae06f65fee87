// Package statefulcond defines an analyzer that finds loop conditions that change state.
//
// # Analyzer statefulcond
//
// statefulcond: find loop conditions that change state
package statefulcond
