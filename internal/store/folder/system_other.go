//go:build !linux && !darwin

package folder

import (
	"errors"
	"io/fs"
	"os"
)

const (
	canSyncAll = false
	noWait     = 0
)

func syncAll(*dir) error { return errors.ErrUnsupported }

func bootID() string { return "" }

func inodeAndChangeTime(info fs.FileInfo) (uint64, int64) { return 0, info.ModTime().UnixNano() }

func renameIn(*os.File, string, string, renaming) error { return errors.ErrUnsupported }

func hasWriters(*os.File) bool { return false }

func removeDirIn(parent *dir, name string) error { return parent.Remove(name) }
