package typeset

import "go/types"

// Methodless reports whether no value that a t holds or leads to has an exported
// method, so that printing it runs none of the program's code. The type may be nil.
func Methodless(t types.Type) bool { return methodless(t, map[types.Type]bool{}) }

func methodless(t types.Type, seen map[types.Type]bool) bool {
	if t == nil || types.IsInterface(t) {
		return false
	}
	if seen[t] {
		return true
	}
	seen[t] = true
	for method := range types.NewMethodSet(t).Methods() {
		if method.Obj().Exported() {
			return false
		}
	}
	switch t := t.Underlying().(type) {
	case *types.Tuple:
		return false
	case *types.Struct:
		for field := range t.Fields() {
			if !methodless(field.Type(), seen) {
				return false
			}
		}
	case *types.Map:
		return methodless(t.Key(), seen) && methodless(t.Elem(), seen)
	case interface{ Elem() types.Type }:
		return methodless(t.Elem(), seen)
	}
	return true
}
