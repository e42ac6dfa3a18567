package charset

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// A stray is a byte in a UTF-8 file that is not UTF-8, such as a quote that was
// pasted from a Windows program. It reads as Windows-1252, and is written back as it was.

// isMostlyUTF8 reports whether data has at least as many accented characters in UTF-8 as it has strays.
func isMostlyUTF8(data []byte) bool {
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[size:]
	}
	return balance >= 0
}

// withoutStrays returns data as UTF-8.
func withoutStrays(data []byte) string {
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = from1252(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

func isLineEnd(r rune) bool { return r == '\n' || r == '\r' }

// strayLines returns the lines of data that have strays, and those that read the same as one of them.
func strayLines(data []byte) string {
	lines := bytes.FieldsFunc(data, isLineEnd)
	hasStrays := map[string]bool{}
	for _, line := range lines {
		if !utf8.Valid(line) {
			hasStrays[withoutStrays(line)] = true
		}
	}
	var kept strings.Builder
	for _, line := range lines {
		if hasStrays[withoutStrays(line)] {
			kept.Write(line)
			kept.WriteByte('\n')
		}
	}
	return kept.String()
}

// restoreStrays gives the lines of text that were not edited their bytes back.
func restoreStrays(text, lines string) []byte {
	originals := map[string][]string{}
	for line := range strings.SplitSeq(strings.TrimSuffix(lines, "\n"), "\n") {
		decoded := withoutStrays([]byte(line))
		originals[decoded] = append(originals[decoded], line)
	}
	data := make([]byte, 0, len(text))
	for rest := text; rest != ""; {
		end := strings.IndexFunc(rest, isLineEnd)
		if end < 0 {
			end = len(rest)
		}
		line := rest[:end]
		if waiting := originals[line]; len(waiting) > 0 {
			originals[line] = waiting[1:]
			line = waiting[0]
		}
		next := min(end+1, len(rest))
		data = append(append(data, line...), rest[end:next]...)
		rest = rest[next:]
	}
	// With too little UTF-8 left, the file would pass for Windows-1252.
	if again, _, _ := decodeCharacters(data); again != text {
		return []byte(text)
	}
	return data
}

// FirstNonUTF8Line returns the number of the first line of data that is not UTF-8, or 0.
func FirstNonUTF8Line(data []byte) int {
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if !utf8.Valid(line) {
			return number
		}
	}
	return 0
}
