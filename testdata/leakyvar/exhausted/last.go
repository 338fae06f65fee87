package exhausted

import (
	"bufio"
	"io"
	"slices"
)

func passesNilTest(all []*node, want string) {
	var hit *node
	for _, hit = range all {
		if hit.name == want {
			break
		}
	}
	if hit != nil { // want `cannot tell whether the loop found a match`
		hit.down = true
	}
}

func neverAtLength(xs []string, want string) []string {
	var i int
	for i = range xs {
		if xs[i] == want {
			break
		}
	}
	if i == len(xs) { // want `cannot tell whether the loop found a match`
		return xs
	}
	return slices.Delete(xs, i, i+1)
}

func neverNegative(xs []string, want string) bool {
	at := -1
	for i, x := range xs {
		at = i
		if x == want {
			break
		}
	}
	return at >= 0 // want `cannot tell whether the loop found a match`
}

func setOnMatch(all []*node, want string) *node {
	var hit *node
	for _, n := range all {
		if n.name == want {
			hit = n
			break
		}
	}
	return hit
}

func reset(all []*node, want string) *node {
	var hit *node
	for _, hit = range all {
		if hit.name == want {
			break
		}
		hit = nil
	}
	return hit
}

func matchedAgain(all []*node, want string) {
	var hit *node
	for _, hit = range all {
		if hit.name == want {
			break
		}
	}
	if hit != nil && hit.name == want {
		hit.down = true
	}
}

func withFlag(all []*node, want string) (hit *node, found bool) {
	for _, hit = range all {
		if found = hit.name == want; found {
			break
		}
	}
	return hit, found
}

func withFlagAtBreak(all []*node, want string, use func(*node, bool)) {
	var hit *node
	found := false
	for _, hit = range all {
		if hit.name == want {
			found = true
			break
		}
	}
	use(hit, found)
}

func largestUnit(units []int, size int) (unit int) {
	for _, unit = range units {
		if size < unit {
			break
		}
	}
	return unit
}

func lastAttempt(hosts []string, dial func(string) (*node, error)) (n *node, err error) {
	for _, host := range hosts {
		if n, err = dial(host); err == nil {
			break
		}
	}
	return n, err
}

func upToLimit(xs []int, limit int) (last int) {
	for i, x := range xs {
		last = x
		if i == limit {
			break
		}
	}
	return last
}

func lastBeforeMarker(lines []string) (last string) {
	for _, line := range lines {
		if line == "--" {
			break
		}
		last = line
	}
	return last
}

func assertedEqual(all []node, want string, equal func(a, b string)) {
	var n node
	for _, n = range all {
		if n.name == want {
			break
		}
	}
	equal(n.name, want)
}

func polled(poll func() string) (status string) {
	for range 10 {
		if status = poll(); status == "done" {
			break
		}
	}
	return status
}

func bySwitch(all []*node, want string) (hit *node) {
search:
	for _, hit = range all {
		switch hit.name {
		case want:
			break search
		}
	}
	if nil == hit { // want `cannot tell whether the loop found a match`
		return new(node)
	}
	return hit
}

func triesNeverAtLimit(most int, try func() error) bool {
	var tries int
	for tries = range most {
		if try() == nil {
			break
		}
	}
	return tries >= most // want `cannot tell whether the loop found a match`
}

func triesAtLast(most int, try func() error) bool {
	var tries int
	for tries = range most {
		if try() == nil {
			break
		}
	}
	return tries == most-1
}

func closest(xs []int, x int) (best int) {
	least := 1 << 30
	for i, y := range xs {
		if d := (x - y) * (x - y); d < least {
			best, least = i, d
			if d == 0 {
				break
			}
		}
	}
	return best
}

func tokensCounted(src io.Reader) int {
	var r bufio.Reader
	r.Reset(src)
	for range 9 {
		if c, _ := r.ReadByte(); c == ';' {
			break
		}
	}
	return r.Buffered()
}

func steppedFurther(s []byte) bool {
	var i int
	for i = range s {
		if s[i] <= ' ' {
			break
		}
	}
	for i < len(s) && s[i] == ' ' {
		i++
	}
	return i == len(s)
}

func inMap(all map[int]*node, want string) {
	var hit *node
	for _, hit = range all {
		if hit.name == want {
			break
		}
	}
	if hit == nil { // want `cannot tell whether the loop found a match`
		return
	}
	hit.down = true
}

func counted(s string) (string, bool) {
	n := 0
	for _, c := range s {
		if c < '0' || c > '9' {
			break
		}
		n++
	}
	if n == 0 {
		return "", false
	}
	return s[:n], true
}

func awaitIdle(busy func() bool) bool {
	var spins int
	for spins = 0; spins <= 100; spins++ {
		if !busy() {
			break
		}
	}
	if spins > 101 { // want `spins > 101 cannot tell whether the loop found a match`
		return false
	}
	return true
}
