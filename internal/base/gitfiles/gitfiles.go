// Package gitfiles finds what git fsck rejects in the two files that it reads,
// .gitmodules and .gitattributes. Hosts refuse a history that has such a file
// anywhere, so one stored draft would stop a mirror for good.
//
// The rules are those of any Git version together, as a host's may be newer than ours.
package gitfiles

import (
	"bytes"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

const (
	modulesName = ".gitmodules"
	// AttributesName is the name of a file of attributes.
	AttributesName = ".gitattributes"

	// maxSize is the size from which the git that serves a site streams a file, and cannot check it.
	maxSize = 32 << 20
	// MaxAttributesLine is the length of the longest line that Git reads in a file of attributes.
	MaxAttributesLine = 2047
)

// standsFor returns which of the two files a name is on some file system, or "".
func standsFor(name string) string {
	name = content.SimplestName(name)
	switch {
	case strings.EqualFold(name, modulesName) || isShortName(name, "gitmod", "gi7eba"):
		return modulesName
	case strings.EqualFold(name, AttributesName) || isShortName(name, "gitatt", "gi7d29"):
		return AttributesName
	}
	return ""
}

// isShortName reports whether NTFS may give name to a file as its 8.3 name. It tries
// the file's first letters with ~1 to ~4, and then as much of a hash as fits with any number.
func isShortName(name, letters, hash string) bool {
	const shortLength = 8
	if len(name) != shortLength {
		return false
	}
	stem, number, found := strings.Cut(strings.ToLower(name), "~")
	isNumber := found && number != "" && number[0] != '0' && strings.Trim(number, "0123456789") == ""
	if !isNumber {
		return false
	}
	if stem == letters {
		return number <= "4"
	}
	return strings.HasPrefix(hash, stem)
}

// CheckPlace refuses a path that makes one of the two files a folder, or .gitmodules
// anything but a regular file. isFile says that path itself is one.
func CheckPlace(path content.Path, isFile bool) error {
	for at := path; at != ""; at = at.Dir() {
		name := standsFor(at.Name())
		kindAllowed := isFile || name == AttributesName
		mayStand := at == path && kindAllowed
		if name != "" && !mayStand {
			return problem.New(problem.Invalid, "only a regular file may be named %s", name).At(at).Try("rename it")
		}
	}
	return nil
}

// CheckContent refuses a regular file's content. It calls read only if path names one of the two files.
func CheckContent(path content.Path, read func() []byte) error {
	name := standsFor(path.Name())
	if name == "" {
		return nil
	}
	data := read()
	if len(data) >= maxSize {
		return rejected(path, 0, "it is too large").Try("make it smaller than %d MiB", maxSize>>20)
	}
	if name == modulesName {
		return checkModules(path, data)
	}
	number := 0
	for line := range bytes.SplitSeq(data, []byte("\n")) {
		number++
		if len(line) > MaxAttributesLine {
			return rejected(path, number, "the line is too long").Try("keep each line within %d bytes", MaxAttributesLine)
		}
	}
	return nil
}

func rejected(path content.Path, line int, reason string) problem.Problem {
	return problem.New(problem.Invalid, "Git hosts would refuse this file: %s", reason).At(path).In("", line)
}
