package ignore

import (
	"slices"
	"strings"
)

var editorLitter = lazyRegexp(
	`~$`,
	`^\..*\.sw[a-px]$|\.swp$|^(4913|5036|5159)$`, // vim
	`^#.*#$|^\.#`,             // Emacs
	`^\.~lock\..*#$|^~\$`,     // office suites
	`___jb_(tmp|old|bak)___$`, // JetBrains
	`^\.goutputstream-|\.kate-swp$|\.crswap$|\.vsctmp$`, // GNOME, Kate, browsers, VS Code
	`^\.nfs[0-9a-f]{16,}$|^\.fuse_hidden[0-9a-f]{16}$`,  // deleted but still open
)

var systemLitter = []string{".DS_Store", "Thumbs.db", "ehthumbs.db", "desktop.ini", "Icon\r"}

// IsSystemLitter reports whether a file manager makes files of this name.
func IsSystemLitter(name string) bool {
	if strings.HasPrefix(name, "._") {
		return true // macOS keeps a file's attributes there
	}
	return slices.ContainsFunc(systemLitter, func(litter string) bool { return strings.EqualFold(name, litter) })
}

// IsLitter reports whether an editor or a file manager makes files of this name
// for itself. Deleting such a file loses nothing.
func IsLitter(name string) bool {
	return IsSystemLitter(name) || editorLitter().MatchString(name)
}
