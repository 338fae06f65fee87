// Package role holds what is well known of library functions and of
// conventional method names, for where a body cannot be seen or does not show
// it. It serves bug reports: a fix must not rely on it.
package role

import (
	"go/types"
	"path"
	"strings"
	"unicode"
)

// A Set holds the roles of one function.
type Set uint64

// The roles.
const (
	Advances   Set = 1 << iota // takes the next item from its receiver
	Repeats                    // gives the same answer again, while its operands are unchanged
	Logs                       // writes a message, and changes nothing that the program reads
	Prints                     // is a log that goes to its first argument
	Peeks                      // looks at the next item, and leaves it
	Matches                    // compares an error with a sentinel
	Waits                      // synchronises with other goroutines, or lets time pass
	Joins                      // waits for goroutines to finish
	Locks                      // takes a lock
	Clock                      // reads the time
	Closes                     // finishes with its receiver, or takes it back to an earlier item
	Opens                      // makes a new cursor, at the first item
	Seeks                      // sets its receiver's position
	Lends                      // returns memory that its receiver uses again
	Fills                      // overwrites the elements of a slice that it is given
	Reuses                     // lends its result if its receiver is told to
	Empties                    // lets its receiver use its memory again
	Aliases                    // returns its first argument, a part of it or an extension, and no copy
	Copies                     // returns a value that shares no memory with its argument
	Unmarshals                 // decodes a record into its receiver, in its own way
	Merges                     // decodes a record into its untyped argument, and leaves alone what the record omits
	Decodes                    // does that, if it is an interface's method
	Encodes                    // writes its first argument as a record, with every field that no tag excuses
	Stores                     // keeps its arguments, beside those of other calls
	Collects                   // does that, if it is an interface's method
	Starts                     // runs its argument in another goroutine
	Spawns                     // does that, if it is an interface's method
	Emits                      // adds its argument to a stream, or to a text that is being built
	Shows                      // returns all the text that its receiver has been given
	Subtests                   // runs a function as a test
	Parallel                   // lets a test go on after the call that started it
	Partial                    // may return data together with io.EOF
	Sticks                     // repeats an error for ever, once its input is malformed or broken
	Streams                    // reads from a stream, and fails for ever once that is broken
	Buffers                    // returns a reader of data that is in memory
	Gathers                    // adds its arguments to what its receiver holds
	Expires                    // makes a timer, which fires once
	Fails                      // returns an error that is not nil
	Parent                     // returns the parent of a path, which in the end is the path itself
	Deletes                    // removes elements from a slice, in place
	Finds                      // returns the position of something in its first argument
	Equals                     // compares two values for equality
	Unlinks                    // removes an element from a list, and clears its links
	Cancelled                  // returns a channel that stays ready once it is
	Positions                  // a field of a request that says where a listing starts
	Continues                  // a field of an answer that says whether, or where, a listing goes on

	// These stand in for the body of an interface method.
	Aborts  // does not return
	Grows   // adds an item to its receiver
	Shrinks // takes an item out of its receiver
	Getter  // only looks at its receiver
	Draws   // gives a random number

	// These give the same answer again, although their bodies use reflection, a pool or a cache.
	Computes // as a function or a method
	Utility  // only as a function: the methods of the package's types have state
)

// Has reports whether s holds any of the roles.
func (s Set) Has(roles Set) bool { return s&roles != 0 }

// An entry gives roles to the functions with one name.
type entry struct {
	owner  string
	pkg    string // that of the owner, if it is a type
	name   string
	prefix bool // further words may follow the name
	roles  Set
}

// byWord indexes the table by the first word of each name.
var byWord = func() map[string][]entry {
	index := map[string][]entry{}
	for _, row := range table {
		for owner := range strings.FieldsSeq(row.owners) {
			for name := range strings.FieldsSeq(row.names) {
				for _, first := range []string{strings.ToLower(name[:1]), strings.ToUpper(name[:1])} {
					name, prefix := strings.CutSuffix(first+name[1:], "*")
					index[firstWord(name)] = append(index[firstWord(name)], entry{owner, strings.TrimSuffix(owner, path.Ext(owner)), name, prefix, row.roles})
				}
			}
		}
	}
	return index
}()

// Of returns the roles of fn, which may be nil.
func Of(fn *types.Func) Set {
	if fn == nil || fn.Pkg() == nil {
		return 0
	}
	recv := fn.Signature().Recv()
	if recv == nil {
		return lookup(fn.Name(), fn.Pkg().Path(), nil, anyFunc)
	}
	return lookup(fn.Name(), fn.Pkg().Path(), recv.Type(), anyMethod)
}

// OfField returns the roles of a struct's field with the given name.
func OfField(name string) Set { return lookup(name, "", nil, anyField) }

func lookup(name, pkg string, recv types.Type, kind string) (roles Set) {
	if name == "" {
		return 0
	}
	for _, word := range [...]string{firstWord(name), ""} {
		for _, e := range byWord[word] {
			if (e.owner == kind || e.owner == pkg || recv != nil && e.pkg == pkg && e.owner == TypeName(recv)) && e.matches(name) {
				roles |= e.roles
			}
		}
	}
	return roles
}

func (e entry) matches(name string) bool {
	rest, ok := strings.CutPrefix(name, e.name)
	return ok && (rest == "" || e.prefix && (e.name == "" || !unicode.IsLower(rune(rest[0]))))
}

func firstWord(name string) string {
	for i, r := range name {
		if i > 0 && !unicode.IsLower(r) {
			return name[:i]
		}
	}
	return name
}

// TypeName returns the name of t, or of what it points to, as in "bufio.Reader". It is "" for a type without a name.
func TypeName(t types.Type) string {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := types.Unalias(t).(*types.Named)
	switch {
	case !ok:
		return ""
	case named.Obj().Pkg() == nil:
		return named.Obj().Name()
	}
	return named.Obj().Pkg().Path() + "." + named.Obj().Name()
}
