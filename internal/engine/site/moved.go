package site

import (
	"errors"
	"io/fs"
	"os"

	"github.com/stet-content/stet/internal/store/layout"
)

// NeedInPlace fails if the folder that was opened is no longer at the site's path.
// Going on would make half a site there, or write to a copy whose lock is not held.
func (s *Site) NeedInPlace() error {
	now, err := os.Stat(s.Dir())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err != nil || !os.SameFile(now, s.opened) {
		return layout.Moved()
	}
	return nil
}
