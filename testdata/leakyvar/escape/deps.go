package escape

import "slices"

// Fixed code may import only what the fixture already depends on.
var _ = slices.Index[[]int]
