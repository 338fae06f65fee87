package order

type pager struct{ at, used int }

func (p *pager) Next() bool {
	p.at++
	if p.at%2 == 1 {
		p.used = 0
	}
	return p.at < 6
}

func limitResetByAdvance() (all []int) {
	var p pager
	for p.Next() && p.used < 2 { // want `has already advanced.*no repair: p.Next\(\) may change the limit`
		p.used++
		all = append(all, p.at)
	}
	p.Next()
	return append(all, p.at)
}

func limitOutlastsLoop(it iterator, more func() bool, most int) (all []string) {
	for more() {
		for it.Next() && len(all) < most { // want `has already advanced.*no repair: once the limit is reached, this loop may need the advance`
			all = append(all, it.Value())
		}
	}
	return all
}
