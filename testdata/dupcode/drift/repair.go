package drift

func retried(token string, next func(string) (string, error)) {
	for token != "" {
		token, err := next(token) // want `this declares a new token.*no repair: this may be a retry`
		if err != nil {
			continue
		}
		println(token)
	}
}

type link struct {
	value int
	next  *link
}

func shownAfterStep(at *link) {
	for ; at != nil; println(at.value) {
		at := at.next // want `this declares a new at.*no repair: this would get the new at before the condition has tested it`
		println(at)
	}
}

func hiddenByReceive(at *link, links chan *link) {
	for at != nil {
		select {
		case at := <-links: // want `this declares a new at`
			println(at)
		default:
		}
	}
}
