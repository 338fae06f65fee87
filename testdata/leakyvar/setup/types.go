package setup

import "time"

type duration = time.Duration
