//go:build !unix

package socket

import "github.com/stet-content/stet/internal/store/layout"

// admitWriters has nothing to do where a file inherits its folder's access list.
func admitWriters(string, layout.Site) error { return nil }
