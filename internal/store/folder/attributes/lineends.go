package attributes

import (
	"bytes"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/ignore"
	"github.com/stet-content/stet/repo"
)

// A conversion says when Git turns a file's CRLF into LF as it commits.
type conversion int

const (
	never  conversion = iota
	ifText            // text=auto
	always
)

func (t *Tree) conversionOf(path content.Path) conversion {
	states := t.of(path)
	for _, name := range []string{"text", "crlf"} { // the second is the first's old name
		switch states[name] {
		case unset:
			return never
		case "auto":
			return ifText
		case set, "input":
			return always
		}
	}
	if states["eol"] == "lf" || states["eol"] == "crlf" {
		return always
	}
	return never
}

// Clean returns a file with the line ends that Git would commit at path, so that
// no clone sees it as changed. old is the file that it replaces, if any.
// files reads both, and a new one goes into batch.
func (t *Tree) Clean(batch *repo.Batch, files ignore.Files, path content.Path, file, old repo.File) repo.File {
	if !file.Mode.IsFile() {
		return file
	}
	when := t.conversionOf(path)
	if when == never {
		return file
	}
	data := files.Data(file)
	// Git would convert a binary file that is marked as text too, and so destroy it.
	if !hasCRLF(data) || bytes.IndexByte(data, 0) >= 0 {
		return file
	}
	if when == ifText {
		before := files.Data(old)
		committedWithCRLF := hasCRLF(before) && looksLikeText(before)
		if committedWithCRLF || !looksLikeText(data) {
			return file
		}
	}
	return repo.File{Hash: batch.AddBlob(withLF(data)), Mode: file.Mode}
}

func hasCRLF(data []byte) bool { return bytes.Contains(data, []byte("\r\n")) }

// withLF drops every CR before a LF. Git drops one, and then finds the next a change.
func withLF(data []byte) []byte {
	clean := make([]byte, 0, len(data))
	for line := range bytes.Lines(data) {
		if text, ended := bytes.CutSuffix(line, []byte("\n")); ended {
			clean = append(append(clean, bytes.TrimRight(text, "\r")...), '\n')
		} else {
			clean = append(clean, line...)
		}
	}
	return clean
}

// looksLikeText is Git's test: no NUL, no CR alone, and at most one control character to 128 others.
func looksLikeText(data []byte) bool {
	if bytes.IndexByte(data, 0) >= 0 || bytes.Count(data, []byte("\r")) != bytes.Count(data, []byte("\r\n")) {
		return false
	}
	var printable, control int
	for _, c := range bytes.TrimSuffix(data, []byte("\x1a")) { // DOS ends a file so
		switch {
		case c == '\r', c == '\n':
		case c == '\b', c == '\t', c == '\f', c == '\x1b':
			printable++
		case c < ' ', c == '\x7f':
			control++
		default:
			printable++
		}
	}
	return control <= printable/128
}
