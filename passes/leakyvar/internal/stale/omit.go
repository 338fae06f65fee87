package stale

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
)

// optional reports whether a record may lack the place. Where some fields are tagged omitempty, the rest are always sent.
func (d decoding) optional(place *flow.Value) bool {
	if place == d.target {
		return true
	}
	for place.Args[0] != d.target {
		place = place.Args[0]
	}
	structure, ok := typeset.Core(d.target.Type).(*types.Struct)
	if !ok {
		return true
	}
	tagged := false
	for i := range structure.NumFields() {
		if strings.Contains(structure.Tag(i), ",omit") {
			if tagged = true; structure.Field(i).Name() == place.Name {
				return true
			}
		}
	}
	return !tagged
}

// expectsOmission reports whether the code shows that a record may lack what is used: it is a map, the whole struct,
// a field tagged omitempty or a field that is tested. A field that is merely read may be one that every record has.
func (d decoding) expectsOmission() bool {
	structure, ok := typeset.Core(d.target.Type).(*types.Struct)
	if !ok {
		return true
	}
	for i := range structure.NumFields() {
		if strings.Contains(structure.Tag(i), ",omit") {
			return true // see optional
		}
	}
	uses := d.path.Any(d.call, func(s *flow.Step) bool {
		return slices.ContainsFunc(s.Operands(), func(operand *flow.Value) bool {
			return operand.Search(func(v *flow.Value) (found, descend bool) {
				found, _ = d.leftOver(v)
				return found && (s.Kind == flow.Test || v.Args[0] == d.target), v.Op != flow.Load && v.Op != flow.Result
			})
		})
	})
	return uses && !d.isEncodedHere()
}

// isEncodedHere reports whether the package writes records of the target's type itself. Without omitempty, those have every field.
func (d decoding) isEncodedHere() bool {
	for e := range d.Info.Types {
		call, ok := e.(*ast.CallExpr)
		if !ok || len(call.Args) == 0 || !role.Of(typeutil.StaticCallee(d.Info, call)).Has(role.Encodes) {
			continue
		}
		if name := role.TypeName(d.target.Type); name != "" && name == role.TypeName(d.Info.TypeOf(call.Args[0])) {
			return true
		}
	}
	return false
}
