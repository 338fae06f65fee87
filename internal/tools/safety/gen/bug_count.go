package gen

// order is a loop that takes an item before it tests its limit, from a cursor that is used again.
func (b *builder) order() string {
	count := variable{"count", intKind}
	decl := b.declare(&count, "0")
	next, item := "c.Next()", "c.Item()"
	if b.chance(40) {
		decl, next, item = lines(decl, wordScanner), "sc.Scan()", "len(sc.Text())"
	}
	limit := count.with(pick(b, "$v < k", "$v < k", "n > $v", "$v != 2", "a[$v] < 3", "$v < *q", "$v < w.Get(k)"))
	cond := either(next+" && "+limit, "("+limit+" || w.Met()) && "+next)
	if b.risk(Alias) {
		cond = next + " && " + count.name + "+c.Pos < n" // the advance changes this limit, so the order is meant
	}
	between := b.slot()
	loop := b.loop(cond, func() string { return lines(b.slot(), "w.Log(2, "+item+")", count.name+"++", b.slot()) })
	return lines(decl, between, loop, block("for "+next, "w.Log(3, "+item+")"), b.after(30))
}

// wordScanner declares a scanner with so small a buffer that each word overwrites another.
const wordScanner = "sc := bufio.NewScanner(strings.NewReader(s + \" one two three four\"[:5*k]))\nsc.Split(bufio.ScanWords)\nsc.Buffer(make([]byte, 20), 20)"

// redrawnBound is a loop that counts against something which is not the same each time.
func (b *builder) redrawnBound() string {
	i := variable{"i", b.integer()}
	// The twin draws once, when it first needs to.
	draw := i.from(pick(b, "rng.Intn(4)", "rng.Intn(k+1) + 1", "rng.Intn(n)", "<-ch"))
	if b.risk(UntypedConstant) {
		draw = "1<<uint(rng.Intn(3))"
	}
	once := block("func() "+i.typ, "if drawn {\nw.Met()\n} else {\ndrawn, most = true, "+draw+"\n}", "return most") + "()"
	decl, cond := onlyTwin("drawn, most := false, "+i.from("0")), "i < "+either(draw, once)
	if mentions(draw, "rng") {
		decl = lines("rng := rand.New(rand.NewSource(int64(n + 9*k)))", decl)
	}
	between := b.slot()
	loop := b.loop("i := "+i.from("0")+"; "+b.maybe(10, "k > 0 && ")+cond+"; i++", func() string {
		b.vars = append(b.vars, i)
		return lines(b.slot(), b.maybe(70, b.work()), b.slot())
	})
	return block("", decl, between, loop, b.after(30))
}
