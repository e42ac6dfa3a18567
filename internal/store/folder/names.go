package folder

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/ignore"
)

const (
	temporaryPrefix = ".stet-tmp-"
	// keptSuffix marks an edit that could not be put back at its own path.
	keptSuffix = ".stet-kept"
)

// temporaryName is the name under which a file is written or moved away. It
// depends on the real name alone, so that recovery can find the file.
func temporaryName(name string) string {
	sum := sha256.Sum256([]byte(name))
	return temporaryPrefix + hex.EncodeToString(sum[:8])
}

func isTemporary(name string) bool {
	return strings.HasPrefix(name, temporaryPrefix) && !strings.HasSuffix(name, keptSuffix)
}

// validatePath is Path.Validate, and also reserves the temporary names.
func validatePath(p content.Path) error {
	if isTemporary(p.Name()) {
		return errors.New("names that start with " + temporaryPrefix + " are reserved")
	}
	return p.Validate()
}

// IsLitter reports whether a new file of this name is one that Stet or another tool has left.
func IsLitter(name string) bool { return IsReserved(name) || ignore.IsLeftByTool(name, false) }

// IsReserved reports whether Stet gives this name to files of its own, which are never content.
func IsReserved(name string) bool { return isTemporary(name) || strings.HasSuffix(name, keptSuffix) }
