package folder

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
)

const (
	temporaryPrefix = ".stet-tmp-"
	keptSuffix      = ".stet-kept"
)

// temporaryName depends on the name alone, so that recovery can find the file.
func temporaryName(name string) string {
	sum := sha256.Sum256([]byte(name))
	return temporaryPrefix + hex.EncodeToString(sum[:8])
}

func spareName(temp string) string { return temp + "-old" }

func isTemporary(name string) bool {
	return strings.HasPrefix(name, temporaryPrefix) && !strings.HasSuffix(name, keptSuffix)
}

// validate is Path.Validate, and also reserves the temporary names.
func validate(p content.Path) error {
	if isTemporary(p.Name()) {
		return errors.New("names that start with " + temporaryPrefix + " are reserved")
	}
	return p.Validate()
}

var editorLitter = regexp.MustCompile(strings.Join([]string{
	`~$`,
	`^\..*\.sw[a-px]$|\.swp$|^(4913|5036|5159)$`, // vim
	`^#.*#$|^\.#`,             // Emacs
	`^\.~lock\..*#$|^~\$`,     // office suites
	`___jb_(tmp|old|bak)___$`, // JetBrains
	`^\.goutputstream-|\.kate-swp$|\.crswap$|\.vsctmp$`, // GNOME, Kate, browsers, VS Code
	`^\.nfs[0-9a-f]{16,}$|^\.fuse_hidden[0-9a-f]{16}$`,  // deleted but still open
}, "|"))

func isSystemLitter(name string) bool {
	return strings.HasPrefix(name, "._") || slices.ContainsFunc(
		[]string{".DS_Store", "Thumbs.db", "ehthumbs.db", "desktop.ini", "Icon\r"},
		func(litter string) bool { return strings.EqualFold(name, litter) })
}

// isDisposable reports whether a file is litter that a program made for itself.
func isDisposable(name string) bool { return isSystemLitter(name) || editorLitter.MatchString(name) }

// IsLitter reports whether a new file of this name is no content: an editor's
// or the system's own file, or a backup.
func IsLitter(name string) bool {
	return isDisposable(name) || isTemporary(name) ||
		slices.Contains([]string{".bak", ".orig", ".tmp", keptSuffix}, path.Ext(name))
}
