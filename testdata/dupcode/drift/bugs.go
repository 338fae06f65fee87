package drift

import (
	"bufio"
	"encoding/csv"
	"slices"
	"strings"
)

func otherArgument(s store[int], root, dir string) {
	full := root + dir
	p := s.Scan(full, "", true)
	for p.Next != "" {
		p = s.Scan(dir, p.Next, true) // want `the first s.Scan gets full where later ones get dir, and the cursor does not account for that`
	}
	for p := s.Scan(dir, "", true); p.Next != ""; p = s.Scan(dir, p.Next, false) { // want `gets true where later ones get false`
		use(p)
	}
}

func otherVariables(s store[string], dir string) error {
	first, err := s.List(&query{Prefix: dir, Size: 100})
	if err != nil {
		return err
	}
	for token := first.Next; token != ""; {
		q := query{Size: 100} // want `only the first s.List gets Prefix, so later ones ask for something else`
		q.Token = token
		p, err := s.List(&q)
		if err != nil {
			return err
		}
		token = p.Next
	}
	return nil
}

func (p *pager) fields() {
	p.page = p.store.Scan(p.prefix, "", true)
	if p.page.Keys != nil {
		for p.page.Next != "" {
			p.page = p.store.Scan(p.bucket, p.page.Next, true) // want `gets p.prefix where later ones get p.bucket`
		}
	}
}

func optionsAndBuilders(s store[int], dir string) {
	p := s.Find(withPrefix(dir))
	for p.Next != "" {
		p = s.Find(withToken(p.Next)) // want `only the first s.Find gets withPrefix`
	}
	p = s.Call().Filter(dir).Do()
	for p.Next != "" {
		p = s.Call().Token(p.Next).Do() // want `gets Filter`
	}
}

func delimiters(r *bufio.Reader, s string) {
	line, err := r.ReadString('\n')
	for err == nil {
		use(line)
		line, err = r.ReadString('\r') // want `gets '\\n' where later ones get '\\r'`
	}
	i := strings.Index(s, ",")
	for i >= 0 {
		s = s[i+1:]
		i = strings.Index(s, ";") // want `gets "," where later ones get ";"`
	}
}

func otherReceiver(a, b *csv.Reader) {
	record, err := a.Read()
	for err == nil {
		use(record)
		record, err = b.Read() // want `gets a where later ones get b`
	}
}

func unsigned(build func(string) *request, sign func(*request), send func(*request) page, url string) {
	req := build(url)
	sign(req)
	res := send(req)
	for res.Next != "" {
		req = build(res.Next)
		res = send(req) // want `only the first req gets sign\(req\) before it is used; later ones go without`
	}
}

func header(c client, url, key string) {
	req, _ := newRequest(url)
	req.Header.Set("Accept", "text/plain")
	req.Header.Set("Authorization", key)
	res, _ := c.Do(req)
	for res.Header.Get("Link") != "" {
		req, _ := newRequest(res.Header.Get("Link"))
		req.Header.Set("Accept", "text/plain")
		res, _ = c.Do(req) // want `only the first req gets req.Header.Set\("Authorization", key\)`
	}
}

func wrapped(sign, build func(string) string, get func(string) page) {
	p := get(sign(build("")))
	for p.Next != "" {
		p = get(build(p.Next)) // want `only the first build goes through sign`
	}
}

func untrimmed(r *bufio.Reader) {
	line, err := r.ReadString('\n')
	line = strings.TrimSpace(line)
	for err == nil {
		use(line)
		line, err = r.ReadString('\n') // want `only the first line goes through strings.TrimSpace`
	}
}

func errorDropped(s store[int]) error {
	keys, token, err := s.Keys("")
	if err != nil {
		return err
	}
	for token != "" {
		use(keys)
		keys, token, _ = s.Keys(token) // want `only the first s.Keys has its error checked, so a later failure goes unnoticed`
	}
	return nil
}

func errorCheckedTooLate(s store[int]) error {
	p, err := s.List(&query{})
	if err != nil {
		return err
	}
	for p.Next != "" {
		p, err = s.List(&query{Token: p.Next}) // want `a later failure leads to a nil pointer`
	}
	return err
}

func shadowedCondition(r *bufio.Reader) {
	line, err := r.ReadString('\n')
	for err == nil {
		use(line)
		line, err := r.ReadString('\n') // want `this := declares a new err, so the err that the next round goes by never changes`
		use(line, err)
	}
}

func shadowedToken(s store[int]) error {
	var token string
	for {
		keys, token, err := s.Keys(token) // want `declares a new token`
		if err != nil {
			return err
		}
		use(keys)
		if token == "" {
			return nil
		}
	}
}

func noRepair(s store[int], sign func(*query, string), build func(string) *query, token string) error {
	for token != "" {
		if keys, token, _ := s.Keys(token); token != "" { // want `no repair: keys would have to be declared in a header`
			use(keys)
		}
	}
	for keys := 0; token != ""; {
		keys, token, _ := s.Keys(token[keys:]) // want `no repair: declaring keys first would hide the one that is used here`
		use(keys, token)
	}
	q := build(token)
	sign(q, token)
	p, _ := s.List(q)
	for p.Next != "" {
		q = build(p.Next)
		p, _ = s.List(q) // want `no repair: the step uses token, which only the first copy is made from`
	}
	q = build("")
	sign(q, "")
	p, _ = s.List(q)
	for p.Next != "" {
		p, _ = s.List(build(p.Next)) // want `no repair: the loop has no q at hand to apply it to`
	}
	q = build("")
	sign(q, token)
	p, _ = s.List(q)
	for p.Next != "" {
		token := p.Next
		q = build(token)
		p, _ = s.List(q) // want `no repair: token means something else in the loop`
	}
	p, err := s.List(nil)
	if err != nil {
		return err
	}
	for ; p.Next != ""; p, _ = s.List(&query{Token: p.Next}) { // want `no repair: the loop's copy stands in a header`
		use(p)
	}
	if p, err = s.List(nil); err != nil {
		return err
	}
	for p.Next != "" {
		p, _ = s.List(&query{Token: p.Next}) // want `no repair: the check cannot be repeated as it stands`
	}
	for range 2 {
		p, err = s.List(nil)
		if err != nil {
			use(err)
			continue
		}
		for p.Next != "" {
			p, _ = s.List(&query{Token: p.Next}) // want `no repair: the statement does not stand on its own`
		}
	}
	return nil
}

func byOffset(rows func(table string, offset int) []int, at func(b []byte, off int) int, base int) {
	offset := 0
	got := rows("users", 0)
	for len(got) > 0 {
		offset += len(got)
		got = rows("user", offset) // want `gets "users" where later ones get "user"`
	}
	n := at(nil, base+offset)
	for n > 0 {
		offset += n
		n = at(nil, offset) // want `gets base \+ offset where later ones get offset`
	}
}

func address(get func(string) page, base, term string) {
	p := get(base + "/search?q=" + term)
	for {
		if p.Next != "" {
			p = get(base + "/search?after=" + p.Next) // want `only the first get gets term`
		} else {
			return
		}
	}
}

func filledByField(s store[int], dir string) {
	p, _ := s.List(&query{Prefix: dir})
	for p.Next != "" {
		var q query // want `only the first s.List gets Prefix`
		q.Token = p.Next
		p, _ = s.List(&q)
	}
}

func retriedUnsigned(build func() *request, sign func(*request), send func(*request) error) {
	req := build()
	sign(req)
	err := send(req)
	for try := 0; err != nil && try < 3; try++ {
		req = build()
		err = send(req) // want `only the first req gets sign\(req\)`
	}
}

func tidiedOnce(read func() string, get func(string) page) {
	word := strings.ToLower(read())
	for word != "quit" {
		word = read() // want `only the first word goes through strings.ToLower`
	}
	p := get("")
	slices.Reverse(p.Keys)
	for p.Next != "" {
		use(p.Keys)
		p = get(p.Next) // want `only the first p goes through slices.Reverse`
	}
}

func decodedUnchecked(dec interface{ Decode(*page) error }) error {
	var p page
	if err := dec.Decode(&p); err != nil {
		return err
	}
	for p.Next != "" {
		dec.Decode(&p) // want `only the first dec.Decode has its error checked`
	}
	return nil
}

func shadowedField(s store[int]) {
	token, more := "", true
	for more {
		p := s.Scan("", token, true)
		token := p.Next // want `declares a new token`
		more = token != ""
	}
}
