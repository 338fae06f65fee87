package skip

import (
	"container/list"
	"errors"
	"fmt"
	"math/rand"
)

// In these loops the cursor moves, although no assignment in the loop shows it.

func redrawsUntilDifferent(word string) string {
	out := []rune(word)
	for string(out) == word {
		out[rand.Intn(len(out))] = rune(rand.Intn(26) + 'a')
	}
	return string(out)
}

type (
	scanRequest struct{ continuationKey []byte }
	scanResult  struct{ rows []string }
	scanner     interface {
		Query(*scanRequest) (*scanResult, error)
	}
)

func (r *scanRequest) finished() bool { return r.continuationKey == nil }

func positionInRequest(db scanner) (all []string, err error) {
	req := &scanRequest{}
	for {
		res, err := db.Query(req)
		if err != nil {
			return nil, err
		}
		all = append(all, res.rows...)
		if req.finished() {
			return all, nil
		}
	}
}

type (
	spooled interface{ Remove() error }
	spool   interface{ Peek() (spooled, error) }
)

var errSpoolEmpty = errors.New("empty")

func removesWhatItSees(q spool) {
	for {
		entry, err := q.Peek()
		if errors.Is(err, errSpoolEmpty) {
			break
		}
		if err != nil {
			panic(err)
		}
		if err := entry.Remove(); err != nil {
			panic(err)
		}
	}
}

func levelByLevel(queue *list.List) (levels int) {
	for queue.Len() != 0 {
		size := queue.Len()
		for i := 0; i < size; i++ {
			queue.Remove(queue.Front())
		}
		levels++
	}
	return levels
}

type table struct {
	batch func(cursor *int) (int, error)
}

func (t *table) lookUp(cursor *int) (int, error) {
	n, err := t.batch(cursor)
	if err != nil {
		return n, fmt.Errorf("batch: %w", err)
	}
	return n, nil
}

func untilWrappedEnd(t *table) {
	var cursor int
	for {
		_, err := t.lookUp(&cursor)
		if errors.Is(err, errSpoolEmpty) {
			break
		}
		if err != nil {
			panic(err)
		}
	}
}
