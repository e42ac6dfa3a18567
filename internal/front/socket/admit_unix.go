//go:build unix

package socket

import (
	"io/fs"
	"os"
	"syscall"

	"github.com/stet-content/stet/internal/store/layout"
)

// admitWriters lets the site folder's group connect if it may write there.
func admitWriters(file string, site layout.Site) error {
	folder, err := os.Stat(string(site))
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o600)
	if owner, ok := folder.Sys().(*syscall.Stat_t); ok {
		// Only root can give the socket away, and only root has need to.
		_ = os.Chown(file, int(owner.Uid), -1)
		if folder.Mode()&0o020 != 0 && os.Chown(file, -1, int(owner.Gid)) == nil {
			mode = 0o660
		}
	}
	return os.Chmod(file, mode)
}
