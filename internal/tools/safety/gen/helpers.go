package gen

import (
	"maps"
	"slices"
)

// OtherBuild is a build tag under which some helpers are declared differently.
// Functions are fixed without it and run with it, so a fix must hold in both builds.
const OtherBuild = "other"

// Helpers returns, by name, the files that belong in the package of the
// functions, in the usual build or in the [OtherBuild].
func Helpers(other bool) map[string]string {
	files := map[string]string{"helpers.go": helpers, "generic.go": generic, "build.go": usualBuild}
	if other {
		files["build.go"] = otherBuild
	}
	if Go127.Known() {
		files["method.go"] = genericMethod
	}
	return files
}

// VariesByBuild reports whether the function names something that the [OtherBuild] declares differently.
func (f Func) VariesByBuild() bool {
	return slices.ContainsFunc(words(f.Source), func(word string) bool { return word == "ratio" || word == "wide" || word == "width" })
}

// ProbePath is the path by which functions import package probe.
const ProbePath = "generated/probe"

// imports has the import of each package that a function may name.
var imports = map[string]string{
	"probe": `"` + ProbePath + `"`, "synonym": `synonym "` + ProbePath + `"`,
	"bufio": `"bufio"`, "rand": `"math/rand"`, "strings": `"strings"`,
}

// Imports returns the import specs that some generated declarations need.
func Imports(decls string) []string {
	var specs []string
	used := words(decls)
	for _, name := range slices.Sorted(maps.Keys(imports)) {
		if slices.Contains(used, name) {
			specs = append(specs, imports[name])
		}
	}
	return specs
}

const helpers = `package p

func even(v int) bool { return v&1 == 0 }

func rising(x, y int) bool { return x+1 < 2*y }

func within(stop bool, v int) bool { return !stop && v < 3 }

func bump(p *int) int {
	*p++
	return *p
}

type item struct{ v int }

func wrap(v int) item { return item{v} }

func scan(v int) (item, []item) { return item{v}, make([]item, v&1) }
`

const generic = `//go:build go1.21

package p

func shift[T any](s *[]T) T {
	v := (*s)[0]
	*s = (*s)[1:]
	return v
}
`

const genericMethod = `//go:build go1.27

package p

func (x item) as[T ~int]() T { return T(x.v) }

func (x *item) pop[T ~int]() T {
	x.v--
	return T(x.v)
}

type outer struct{ item }
`

const usualBuild = `//go:build !` + OtherBuild + `

package p

type (
	ratio = float64
	wide  = int64
)

const width = 2
`

const otherBuild = `//go:build ` + OtherBuild + `

package p

type (
	ratio = float32
	wide  = int16
)

const width = 3
`
