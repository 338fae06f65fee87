//go:build !unix

package fix

import (
	"io/fs"
	"os"
)

// copyOwner does nothing: here a new file inherits from its directory.
func copyOwner(*os.File, fs.FileInfo) {}
