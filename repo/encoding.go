package repo

import (
	"bytes"
	"cmp"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

// inUTF8 converts a commit from the encoding that its header names, as git log
// does. One that names none, or an unknown one, is returned as it is.
func inUTF8(commit []byte) []byte {
	headers, _, _ := bytes.Cut(commit, []byte("\n\n"))
	_, rest, found := bytes.Cut(headers, []byte("\nencoding "))
	if !found {
		return commit
	}
	name, _, _ := strings.Cut(strings.ToLower(string(rest)), "\n")
	// Git takes the names of iconv, which has some that the web lacks.
	webNames := map[string]string{
		"latin-1": "latin1", "eucjp": "euc-jp", "euckr": "euc-kr",
		"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
	}
	encoding, err := htmlindex.Get(cmp.Or(webNames[name], name))
	if err != nil {
		return commit
	}
	converted, err := encoding.NewDecoder().Bytes(commit)
	if err != nil || !bytes.HasPrefix(converted, []byte("tree ")) {
		return commit // the headers are ASCII, so it cannot be in UTF-16
	}
	return converted
}
