package bound

import "math/rand"

func mayWrapAround(r *rand.Rand) (n int) {
	for i := uint8(250); i <= uint8(r.Intn(256)); i++ { // want `worked out anew.*no repair: i may never pass a single draw`
		n++
	}
	return n
}
