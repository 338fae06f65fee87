// Package nested defines an analyzer that finds nested loops that can be one.
//
// # Analyzer nested
//
// nested: find nested loops that can be one
package nested
