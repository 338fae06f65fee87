package shadow

import (
	"errors"
	"io"
	"log"
)

func retry(send func() error) error {
	var err error
	for range 3 {
		if err := send(); err == nil { // want `this declares a new err`
			return nil
		}
	}
	return err
}

func namedResult(fetch func() ([]byte, error), use func([]byte)) (err error) {
	for try := 0; try < 3; try++ {
		data, err := fetch() // want `this declares a new err`
		if err != nil {
			continue
		}
		use(data)
		return nil
	}
	return
}

func leftWithError(rows []string, write func(string) error) (n int, err error) {
	for _, row := range rows {
		err := write(row) // want `this declares a new err`
		if err != nil {
			break
		}
		n++
	}
	return n, err
}

func result(names []string, lookup func(string) (*int, bool)) *int {
	var hit *int
	for _, name := range names {
		hit, ok := lookup(name) // want `this declares a new hit`
		if ok && hit != nil {
			break
		}
	}
	return hit
}

func position(xs []int) int {
	var i int
	for i := range xs { // want `this declares a new i`
		if xs[i] != 0 {
			break
		}
	}
	return i
}

func lostStore(address []byte) []byte {
	text := make([]byte, 0, 2*len(address))
	for _, b := range address {
		text := append(text, 'a'+b>>4) // want `this declares a new text`
		text = append(text, 'a'+b&15)
	}
	return text
}

func handledInside(names []string, open func(string) error) (err error) {
	for _, name := range names {
		if err := open(name); err != nil {
			return err
		}
	}
	return err
}

func loggedAndPassedOver(names []string, open func(string) error) (err error) {
	for _, name := range names {
		if err := open(name); err != nil {
			log.Print(err)
		}
	}
	return err
}

func expectedEnd(next func() error) (err error) {
	for {
		err := next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
	}
	return err
}

func servedEarlierCode(prepare func() ([]string, error), ask func(string) error) (bool, error) {
	servers, err := prepare()
	if err != nil {
		return false, err
	}
	for _, server := range servers {
		if err := ask(server); err == nil {
			return true, nil
		}
	}
	return false, err
}

func zeroIsTheAnswer(tables []map[string]int, key string) (v int, ok bool) {
	for _, table := range tables {
		if v, ok := table[key]; ok {
			return v, ok
		}
	}
	return v, ok
}

func setAfterwards(names []string, open func(string) error, finish func() error) error {
	var err error
	for _, name := range names {
		if err := open(name); err != nil {
			break
		}
	}
	if len(names) > 0 {
		err = finish()
	}
	return err
}

func derivedForEachItem(prefix string, names []string) string {
	for _, name := range names {
		prefix := prefix + name
		log.Print(prefix)
	}
	return prefix
}

func unrelatedName(filters []string) (string, bool) {
	path, found := "/search", false
	for _, path := range filters {
		if path == "id" {
			found = true
			break
		}
	}
	return path, found
}

func setInOtherBranch(leader bool, peers []string, portOf func(string) int) (ports []int, port int) {
	if leader {
		for _, peer := range peers {
			port := portOf(peer)
			ports = append(ports, port)
		}
	} else {
		port = portOf("")
	}
	return ports, port
}

func firstThatParses(texts []string, parse func(string) (int, error)) (n int, err error) {
	for _, text := range texts {
		if v, err := parse(text); err == nil {
			n = v
			break
		}
	}
	return
}

func passedOver(xs []int, do func(int) error) error {
	var err error
	for _, x := range xs {
		err := do(x) // want `this declares a new err`
		if errors.Is(err, io.EOF) {
			continue
		}
		if err != nil {
			break
		}
	}
	return err
}

func skipsTheJob(jobs [][]int, do func(int) error) error {
	var err error
jobs:
	for _, job := range jobs {
		for _, x := range job {
			err := do(x) // want `this declares a new err`
			if err != nil && x == 0 {
				continue jobs
			}
			if err != nil {
				break
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func failOver(hosts []string, prepare func() error, dial func(string) error) error {
	err := prepare()
	if err != nil {
		return err
	}
	for _, host := range hosts {
		err := dial(host) // want `this declares a new err`
		if err != nil {
			continue
		}
		return nil
	}
	return err
}

func labelled(labels []string, note func(string)) bool {
	owner := ""
	for _, label := range labels {
		if len(label) > 1 && label[0] == '@' {
			owner := label[1:] // want `this declares a new owner`
			note(owner)
		}
	}
	if owner == "" {
		return false
	}
	return true
}
