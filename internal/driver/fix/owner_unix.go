//go:build unix

package fix

import (
	"io/fs"
	"os"
	"syscall"
)

// copyOwner gives f the owner and group of model, as far as this user may. It
// matters when root, as in a container, fixes another user's checkout.
func copyOwner(f *os.File, model fs.FileInfo) {
	if st, ok := model.Sys().(*syscall.Stat_t); ok && f.Chown(int(st.Uid), int(st.Gid)) != nil {
		_ = f.Chown(-1, int(st.Gid))
	}
}
