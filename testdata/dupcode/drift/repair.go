package drift

type lister interface {
	List(token string) (string, error)
}

func retried(api lister, token string) {
	for {
		token, err := api.List(token) // want `this declares a new token.*no repair: this may be a retry`
		if err != nil {
			continue
		}
		if token == "" {
			break
		}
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
