package order

// Once all are found, the caller may have no use for the rest.
func allFound(it iterator, wanted map[string]bool) (found []string) {
	for it.Next() && len(found) != len(wanted) { // want `it has already advanced when this limit ends the loop`
		if use(it.Value()); wanted[it.Value()] {
			found = append(found, it.Value())
		}
	}
	return found
}

func (w *walker) take(n int) {
	for w.advance() && w.taken < n { // want `w has already advanced when this limit ends the loop.*no repair: w\.taken < n may panic, or have`
		use(w.at.name)
		w.taken++
	}
}

func awaitsAll(done chan string, left int) {
	for {
		name := <-done
		if left--; left == 0 { // want `done has already advanced when this limit ends the loop`
			return
		}
		use(name)
	}
}

func secondStage(it iterator) {
	asked := false
	for it.Next() {
		if asked { // want `it has already advanced when this limit ends the loop`
			return
		}
		asked = true
		use(it.Value())
	}
}
