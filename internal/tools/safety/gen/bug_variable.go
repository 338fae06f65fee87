package gen

// stale is a loop that keeps a value from one item for the next. The twin sets the variable back.
func (b *builder) stale() string {
	var v variable
	var value, left, fill, use string
	if b.chance(50) {
		v, value, left = variable{"found", boolKind}, pick(b, "", "false"), "$v"
		fill = block("for _, h := range b", block("if h == e", "$v = true", b.maybe(50, "break")))
		use = block("if "+pick(b, "$v", "!$v"), "w.Log(2, e)")
	} else {
		v, value, left = variable{"list", sliceKind}, pick(b, "", "", "[]int{}", "make([]int, 0)"), "len($v) > 0"
		fill, use = block("for _, h := range b", block("if h > e", "$v = append($v, h)")), "w.Show(2, $v)"
	}
	decl := lines(b.declare(&v, value), onlyTwin(v.with("first := $v")))
	b.vars = b.vars[:len(b.vars)-1]
	between := b.slot()
	loop := b.anyLoop(func() string {
		b.vars = append(b.vars, v)
		reset := onlyTwin(v.with(block("if "+left, "w.Met()", "$v = first")))
		return lines(reset, b.slot(), b.commented(v.with(fill)), b.commented(v.with(use)), b.slot())
	})
	return block("", decl, between, loop, b.after(10))
}

// captured is a loop that keeps a reference to something which the next iteration overwrites.
// The twin keeps a copy, and leaves the variable to all else that uses it.
func (b *builder) captured() string {
	b.avoided = []Hazard{Closure, Defer, Pointer, MethodValue, ArraySlice, CleanUp} // each could be a second bug
	x := variable{"x", pick(b, intKind, intKind, pairKind, arrayKind, stringKind)}
	decl := b.declare(&x, b.maybe(30, pick(b, x.values...)))
	decl = lines(decl, "var later []func() int")
	if b.risk(Closure) {
		decl = lines(decl, b.expandFor(x, "w.Hook(func() { $w })"))
	}
	reference := b.expandFor(x, pick(b, "later = append(later, func() int { return $i })", "defer func() { w.Show($t, $v) }()"))
	keep := either(reference, block("", "w.Met()", x.with("$v := $v"), reference))
	loop := b.anyLoop(func() string {
		set := func() string { return b.commented(b.expandFor(x, pick(b, "$v = $z", "$v = $z", "$w"))) }
		return lines("r += e", b.slot(), set(), pick(b, keep, keep, block("if e > 1", keep)), b.maybe(15, lines(set(), keep)), b.maybe(30, "w.Poll()\n"+uses([]variable{x})), b.slot())
	})
	return lines(decl, loop, block("for _, f := range later", "w.Log(4, f())"), b.after(30))
}
