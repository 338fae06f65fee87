// Package leakyvar defines an analyzer that finds loop variables that leak.
//
// # Analyzer leakyvar
//
// leakyvar: find loop variables that leak
package leakyvar
