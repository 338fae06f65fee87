package stale

import "container/list"

// Two calls of one constructor make two lists.
func twoLists(jobs []string) (n int) {
	todo, done := list.New(), list.New()
	for _, job := range jobs {
		todo.PushBack(job)
	}
	for todo.Len() > 0 {
		done.PushBack(todo.Remove(todo.Front()))
	}
	for done.Len() > 0 {
		done.Remove(done.Front())
		n++
	}
	return n
}

func gatheredForTheFirst(labels, rules []string) string {
	var prefixes []int
	for i, label := range labels {
		for j := range rules {
			if label == rules[j] {
				return label
			}
			if i == 0 && len(rules[j]) > 3 {
				prefixes = append(prefixes, j)
			}
		}
		for _, j := range prefixes {
			if label > rules[j] {
				return rules[j]
			}
		}
	}
	return ""
}
