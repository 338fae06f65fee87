package advance

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/loopvet/loopvet/internal/analysis/effect"
	"github.com/loopvet/loopvet/internal/analysis/flow"
	"github.com/loopvet/loopvet/internal/analysis/loop"
	"github.com/loopvet/loopvet/internal/analysis/role"
	"github.com/loopvet/loopvet/internal/analysis/typeset"
)

// plausible reports whether the path is one that the author expects to be taken, and to come back.
func (h hang) plausible() bool {
	switch {
	case h.path.Any(h.Head(), h.draws), !h.always && h.Effects.Of(h.Syntax.Body).Has(effect.Random):
		return false // another branch gives another number
	case h.Aliased(h.path):
		return false // list := byKey[k]; for list.Len() > 0 { all.sweep() }
	case !h.always && (h.Squeezed(h.path) || h.onlySucceeds() || h.waitsForFailure()):
		return false
	case h.usesUnsafe(), h.asksAgain(), h.path.Any(h.Head(), (*flow.Step).Acts) && slices.ContainsFunc(h.Guards(h.path), h.watchesShared):
		return false
	case h.always:
		return !h.mayAlias() && !h.readsOnlyGlobals() && !h.spins() && !h.endsOnlyByFailure()
	}
	choices := h.choices()
	if _, jumps := h.at.(*ast.BranchStmt); jumps {
		// In "if follow { continue }", with no cursor, the loop is told to go on for ever.
		return slices.ContainsFunc(append(h.Guards(h.path), choices...), h.moves) && !slices.ContainsFunc(choices, h.polls)
	}
	switch {
	case h.path.Any(h.Head(), (*flow.Step).Acts):
		return false // fail("unexpected token") may not return
	case slices.ContainsFunc(choices, h.findsNoRoom):
		return false // for j := 0; j < width; j++ { i++ }, where the width is never 0
	case slices.ContainsFunc(choices, func(test *flow.Step) bool { return test.Via != nil && test.Node.Kind == loop.Step }):
		return false // next() stays put at the end of the input, where a sentinel or an earlier test keeps it from being called
	case !slices.ContainsFunc(choices, h.looksAtItem):
		return false // if left > 0 { left-- }, where 0 means no limit
	}
	// With no code of its own, the path may be the missing arm of a cascade that covers every case.
	ownArm := h.at != nil && h.at.Pos() > choices[len(choices)-1].At().Pos()
	return ownArm || len(choices) == 1 || h.onlyScans()
}

// onlySucceeds reports whether all that the path has found is that its calls have not failed: for { if serve() == nil { continue } … }.
func (h hang) onlySucceeds() bool {
	tests := flow.Paths(h.path.Since(h.Head())).Where(func(s *flow.Step) bool { return s.Kind == flow.Test && !s.Forced })
	return tests.All(h.checksNewError)
}

// waitsForFailure reports whether the path pauses after a call has succeeded. Time may then change that call's answer.
func (h hang) waitsForFailure() bool {
	return h.path.Any(h.Head(), (*flow.Step).Waits) && slices.ContainsFunc(h.choices(), h.checksNewError)
}

func (h hang) checksNewError(test *flow.Step) bool { return checksNewError(h.Loop, test) }

// mayBeRuledOut reports whether the data may well keep the loop off the path.
func (h hang) mayBeRuledOut() bool { return h.scansNumbers() || h.onlyLacks() || h.looksPastScan() }

// looksPastScan reports whether the path needs a certain element at a position that a call has found. What stands there is up to that call.
func (h hang) looksPastScan() bool {
	found := func(v *flow.Value) bool { return v.Op == flow.Result && h.Fresh(v) }
	return h.path.Any(h.Head(), func(test *flow.Step) bool {
		return test.Kind == flow.Test && test.X.Has(func(v *flow.Value) bool { return isElement(v) && v.Args[1].Op == flow.Sum && v.Args[1].Involves(found) })
	})
}

// onlyLacks reports whether the path has no code of its own, and differs from the others only in finding
// something to be nil, or an error not to be. Such a test is often a precaution against what cannot happen.
func (h hang) onlyLacks() bool {
	return h.at == nil && flow.Paths(h.choices()).All(func(test *flow.Step) bool {
		cond, _ := test.X.Bare()
		return cond.Op == flow.Equal && len(cond.Args) == 2 && cond.Args[1].Op == flow.Zero
	})
}

// choices returns the tests on the path that could have gone the other way without ending the loop.
func (h hang) choices() []*flow.Step {
	guards := h.Guards(h.path)
	return slices.DeleteFunc(h.path.Since(h.Head()), func(s *flow.Step) bool {
		return s.Kind != flow.Test || s.Forced || slices.Contains(guards, s)
	})
}

// moves reports whether the test depends on a cursor: on what other iterations change, or on the next item of a reader.
func (h hang) moves(test *flow.Step) bool {
	return test.X.Has(func(v *flow.Value) bool { return h.Recurrence(v) || v.Roles.Has(role.Peeks) })
}

// looksAtItem reports whether the test is about what the cursor leads to, and not about counters alone.
func (h hang) looksAtItem(test *flow.Step) bool {
	return test.X.Has(func(v *flow.Value) bool {
		return (v.Op == flow.Element || v.Op == flow.Target || v.Op == flow.Result) && h.Moves(v)
	}) || test.X.Difference() == nil && h.moves(test)
}

// polls reports whether the test asks a call about something other than the current item, such as a device.
func (h hang) polls(test *flow.Step) bool {
	asks := func(v *flow.Value) bool { return v.Roles.Has(role.Fills) && h.Fresh(v) }
	return !h.moves(test) && test.X.Has(asks)
}

// mayAlias reports whether the loop tests elements, and writes memory that could be those elements under another name.
func (h hang) mayAlias() bool {
	tests := slices.ContainsFunc(h.Guards(h.path), func(guard *flow.Step) bool {
		return guard.X.Search(func(v *flow.Value) (found, descend bool) {
			return isElement(v) && !typeset.All(v.Args[0].Type, types.IsString), v.Op != flow.Result || h.Fresh(v)
		})
	})
	return tests && h.path.Any(h.Head(), func(s *flow.Step) bool {
		return s.Acts() || s.Kind == flow.Write && s.How != 0 && s.X.Root().Op != flow.Variable && !s.Y.Roles.Has(role.Logs)
	})
}

// readsOnlyGlobals reports whether all that the exits look at belongs to the package. That is a setting, or other code changes it.
func (h hang) readsOnlyGlobals() bool {
	return flow.Paths(h.Guards(h.path)).All(func(guard *flow.Step) bool {
		return guard.X.Has((*flow.Value).Global) && len(h.Vars.In(guard.At())) == 0
	})
}

// watchesShared reports whether the guard looks at memory that another object can reach, so that a call on that may change it.
func (h hang) watchesShared(guard *flow.Step) bool {
	return guard.X.Has(func(v *flow.Value) bool { return v.Op == flow.Load && h.HandedOut(v.Args[0]) })
}

// usesUnsafe reports whether the loop makes an unsafe.Pointer, through which it may write what flow does not see.
func (h hang) usesUnsafe() bool {
	return flow.Contains(h.Syntax.Body, func(e *ast.CallExpr) bool { return h.Info.TypeOf(e) == types.Typ[types.UnsafePointer] })
}

// spins reports whether the loop watches a field until it is cancelled, and so expects somebody else to change it.
func (h hang) spins() bool {
	watches := slices.ContainsFunc(h.Guards(h.path), func(guard *flow.Step) bool {
		return guard.X.Has(func(v *flow.Value) bool { return v.Op == flow.Field && !h.Private(v) })
	})
	return watches && h.path.Any(h.Head(), func(s *flow.Step) bool { return s.Receiver() != nil && isContext(s.Receiver()) })
}

// inner reports whether the test stands in the header of an inner loop.
func (h hang) inner(test *flow.Step) bool {
	return test.Node.Stmt != h.Syntax.Stmt && h.LoopOf(test.Node.Stmt) != nil
}

// findsNoRoom reports whether the test ends an inner loop by a count, and not by what it finds at the cursor.
func (h hang) findsNoRoom(test *flow.Step) bool {
	if !h.inner(test) || test.Truth {
		return false
	}
	ownCounter := h.LoopOf(test.Node.Stmt).Init != nil && test.X.Difference() != nil && !test.X.Has(isElement)
	return test.Node.Kind == loop.Next || ownCounter || !h.looksAtItem(test)
}

// onlyScans reports whether the path has chosen only to leave inner loops, before they have consumed anything.
func (h hang) onlyScans() bool {
	if h.followsLinks() {
		return false
	}
	return !slices.ContainsFunc(h.choices(), func(test *flow.Step) bool {
		// Input may hold anything, but tables and linked structures are built to agree with the loop.
		input := test.X.Has(isElement) && !test.X.Has(isLookup) && !test.X.Has(h.isOwnData) || test.X.Difference() != nil && !h.looksAtItem(test)
		return !h.inner(test) && h.Site(test.Node.Stmt).Loop == h.Syntax || !input
	})
}

// scansNumbers reports whether the path has only left inner loops, and for what they found in a table of
// numbers. Unlike text, such data most often comes with rules that make the inner loops advance.
func (h hang) scansNumbers() bool {
	if _, jumps := h.at.(*ast.BranchStmt); jumps && h.Site(h.at.(ast.Stmt)).Loop == h.Syntax {
		return false
	}
	isNumber := func(v *flow.Value) bool {
		return isElement(v) && typeset.All(v.Type, types.IsNumeric) && !flow.IsText(v.Args[0].Type)
	}
	choices := flow.Paths(h.choices())
	return choices.All(func(test *flow.Step) bool { return h.inner(test) || h.Site(test.Node.Stmt).Loop != h.Syntax }) &&
		slices.ContainsFunc(choices, func(test *flow.Step) bool { return test.X.Has(isNumber) })
}

// isOwnData reports whether v is an element of what the function has made or checked, or of a data structure's field.
func (h hang) isOwnData(v *flow.Value) bool {
	return isElement(v) && !flow.IsText(v.Args[0].Type) && (h.Vetted(v.Args[0]) || h.IsState(v.Args[0]))
}

// followsLinks reports whether a cursor moves by a table, as in "n = parent[n]", and not along its input.
func (h hang) followsLinks() bool {
	return flow.Contains(h.Syntax.Body, func(s *ast.AssignStmt) bool {
		link, ok := s.Rhs[0].(*ast.IndexExpr)
		return ok && h.Vars.Named(s.Lhs[0]) != nil && h.Vars.Named(s.Lhs[0]) == h.Vars.Named(link.Index)
	})
}

func isLookup(v *flow.Value) bool {
	if !isElement(v) {
		return false
	}
	_, ok := typeset.Core(v.Args[0].Type).(*types.Map)
	return ok
}

// draws reports whether the step calls a helper that may draw a random number.
func (h hang) draws(s *flow.Step) bool {
	return s.Inline && s.Via == nil && h.Effects.Of(s.Syntax).Has(effect.Random)
}

// asksAgain reports whether the iteration clears the flag that keeps the loop going, and then sets it on purpose.
// Such a loop waits for something else to change what it looks at:
//
//	for wait {
//		wait = false
//		for _, p := range paths {
//			wait = wait || !p.Ready()
//		}
//	}
func (h hang) asksAgain() bool {
	return slices.ContainsFunc(h.Guards(h.path), func(guard *flow.Step) bool {
		flag, _ := guard.X.Bare()
		return h.Recurrence(flag) && h.path.Any(h.Head(), func(w *flow.Step) bool {
			return w.Kind == flow.Write && w.X == flag.Args[0] && w.Y == h.Not(h.path.Load(w.X))
		})
	})
}

// endsOnlyByFailure reports whether every exit on the path tests the error of a call in the iteration.
// The loop then reads until its input ends, and has no cursor of its own to advance.
func (h hang) endsOnlyByFailure() bool {
	guards := h.Guards(h.path)
	return len(guards) > 0 && !slices.ContainsFunc(guards, func(guard *flow.Step) bool {
		if err, _ := guard.Compared(); err != nil {
			return !h.Fresh(err) || err.Source().Roles.Has(role.Peeks) || h.Carried(err)
		}
		return !flow.Contains(guard.Syntax, h.isOwnError) // a helper has made it nil on this path
	})
}

// isOwnError reports whether e is an error that the body sets.
func (h hang) isOwnError(e ast.Expr) bool {
	v := h.Vars.Named(e)
	return flow.IsError(h.Info.TypeOf(e)) && (v != nil && loop.Holds(h.Syntax.Body, v.Obj.Pos()) || h.Effects.Of(h.Syntax.Body).Feeds(h.Effects.Of(e)))
}
