package cache

import (
	"errors"
	"os"
	"sync"

	"github.com/stet-content/stet/internal/base/boot"
)

var bootID = sync.OnceValue(boot.ID)

func (c *DB) sealFile() string { return c.file + ".seal" }

// bootSeal returns what the seal holds while the file is whole but not synced,
// or "" if that cannot be trusted on this system. It fits only this very file,
// since a copy may have been made during a write.
func (c *DB) bootSeal() string {
	status := exactStatus(c.file)
	if bootID() == "" || status == "" {
		return ""
	}
	return "boot " + bootID() + " " + status
}

// writeBootSeal follows every write. If it fails, the seal does not match, which
// only costs a rebuild after a crash.
func (c *DB) writeBootSeal() error {
	seal := c.bootSeal()
	if seal == "" {
		return nil
	}
	// These seals have one length. Truncating would make ext4 flush the file.
	file, err := os.OpenFile(c.sealFile(), os.O_WRONLY|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(seal)
	return errors.Join(err, file.Close())
}
