package gitfiles

import (
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
)

func checkModules(at content.Path, data []byte) error {
	for _, s := range readConfig(data) {
		name, isSubmodule := strings.CutPrefix(s.section, "submodule.")
		if !isSubmodule {
			continue
		}
		if reason := submoduleFault(name, s); reason != "" {
			return rejected(at, s.line, reason).Try("correct it, or have git submodule add write the file")
		}
	}
	return nil
}

// submoduleFault says what is wrong with one setting of a submodule, or returns "".
func submoduleFault(name string, s setting) string {
	parts := strings.FieldsFunc(name, func(r rune) bool { return r == '/' || r == '\\' })
	switch {
	case name == "" || slices.Contains(parts, ".."):
		return "a submodule's name cannot be empty or have .. as a part"
	case s.key == "path" && strings.HasPrefix(s.value, "-"):
		return "a submodule's path cannot start with a dash"
	case s.key == "update" && strings.HasPrefix(s.value, "!"):
		return "a submodule's update cannot be a command"
	case s.key == "url" && !isValidURL(s.value):
		return "the submodule's URL is malformed"
	}
	return ""
}

func isValidURL(address string) bool {
	if strings.HasPrefix(address, "-") {
		return false
	}
	hasNewline := strings.Contains(address, "\n") || strings.Contains(strings.ToLower(address), "%0a")
	if rest, climbs := withoutLeadingDots(address); rest != address {
		// After "../", these would replace the host of the URL that it is relative to.
		changesHost := climbs && strings.IndexAny(rest, ":/") == 0
		return !hasNewline && !changesHost
	}
	for _, scheme := range []string{"http", "https", "ftp", "ftps"} {
		inner, isWrapped := strings.CutPrefix(address, scheme+"::")
		if isWrapped || strings.HasPrefix(address, scheme+"://") {
			return !hasNewline && isValidWebURL(inner)
		}
	}
	return !hasNewline || !strings.HasPrefix(address, "git://")
}

// withoutLeadingDots takes each "./" and "../" off the start of a URL, and reports whether there was a "../".
func withoutLeadingDots(address string) (rest string, climbs bool) {
	for {
		end := strings.IndexAny(address, `/\`)
		if end < 0 {
			return address, climbs
		}
		part := address[:end]
		if part != "." && part != ".." {
			return address, climbs
		}
		climbs = climbs || part == ".."
		address = address[end+1:]
	}
}

func isValidWebURL(address string) bool {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Scheme == "" || parsed.Hostname() == "" {
		return false
	}
	if _, err := url.PathUnescape(parsed.RawQuery); err != nil {
		return false
	}
	if parsed.Port() != "" {
		if port, err := strconv.ParseUint(parsed.Port(), 10, 16); err != nil || port == 0 {
			return false
		}
	}
	const hostCharacters = "abcdefghijklmnopqrstuvwxyz0123456789.-_[:]"
	plainHost := strings.Trim(strings.ToLower(parsed.Host), hostCharacters) == ""
	leavesRoot := strings.HasPrefix(path.Clean("."+parsed.Path)+"/", "../")
	return plainHost && !leavesRoot
}
