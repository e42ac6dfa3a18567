// Package charset reads text as people save it, and writes it back the same way.
package charset

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// An Encoding is a way to store characters as bytes.
type Encoding uint8

// The encodings. UTF-16 always has a byte-order mark.
const (
	UTF8 Encoding = iota
	UTF8BOM
	UTF16LE
	UTF16BE
	Windows1252
)

const bom = "\uFEFF"

// A Form is everything about a text file but its text.
type Form struct {
	Encoding Encoding
	LineEnd  string // "\r\n" or "\r" if every line ends so, else ""
	Unended  bool   // the last line has no line end
	Strays   string // in UTF8, the lines that have bytes which are not UTF-8, as they are stored
}

// Decode returns data as UTF-8 whose last line is ended, with "\n" for the
// form's line end. Mixed line ends are left as they are. If data is not in the
// encoding that it declares, ok is false and the damage reads as U+FFFD.
func Decode(data []byte) (text string, form Form, ok bool) {
	text, form.Encoding, ok = decodeCharacters(data)
	if form.Encoding == UTF8 && len(text) != len(data) { // a stray takes more bytes in UTF-8
		form.Strays = strayLines(data)
	}
	if returns := strings.Count(text, "\r"); returns > 0 {
		feeds := strings.Count(text, "\n")
		switch {
		case feeds == 0:
			form.LineEnd = "\r"
		case feeds == returns && feeds == strings.Count(text, "\r\n"):
			form.LineEnd = "\r\n"
		}
		if form.LineEnd != "" {
			text = strings.ReplaceAll(text, form.LineEnd, "\n")
		}
	}
	if text != "" && text[len(text)-1] != '\n' {
		text += "\n"
		form.Unended = true
	}
	return text, form, ok
}

// decodeCharacters returns data as UTF-8, its encoding, and whether it was intact.
func decodeCharacters(data []byte) (string, Encoding, bool) {
	switch {
	case bytes.HasPrefix(data, []byte(bom)):
		text := string(data[len(bom):])
		return strings.ToValidUTF8(text, "\uFFFD"), UTF8BOM, utf8.ValidString(text)
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		text := fromUTF16(data[2:], binary.LittleEndian)
		return text, UTF16LE, bytes.Equal(data, toUTF16(text, binary.LittleEndian))
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		text := fromUTF16(data[2:], binary.BigEndian)
		return text, UTF16BE, bytes.Equal(data, toUTF16(text, binary.BigEndian))
	case utf8.Valid(data):
		return string(data), UTF8, true
	case isMostlyUTF8(data):
		return withoutStrays(data), UTF8, true
	}
	// What is not UTF-8 and has no byte-order mark was most likely saved on Windows.
	var text strings.Builder
	for _, b := range data {
		text.WriteRune(from1252(b))
	}
	return text.String(), Windows1252, true
}

// Encode is the reverse of Decode. Text that Windows-1252 cannot hold is
// written as UTF-8.
func (f Form) Encode(text string) []byte {
	if f.LineEnd != "" {
		// A merge may have brought in lines that still end in CRLF.
		text = strings.ReplaceAll(text, "\r\n", "\n")
	}
	if f.Unended {
		text = strings.TrimSuffix(text, "\n")
	}
	if f.LineEnd != "" {
		text = strings.ReplaceAll(text, "\n", f.LineEnd)
	}
	switch f.Encoding {
	case UTF8:
		if f.Strays != "" {
			return restoreStrays(text, f.Strays)
		}
	case UTF8BOM:
		return []byte(bom + text)
	case UTF16LE:
		return toUTF16(text, binary.LittleEndian)
	case UTF16BE:
		return toUTF16(text, binary.BigEndian)
	case Windows1252:
		if data, ok := to1252(text); ok {
			return data
		}
	}
	return []byte(text)
}

// Mixed reports whether text, as Decode returned it, has two kinds of line end.
func Mixed(text string) bool { return strings.Contains(text, "\r\n") }

// RestoreCRLF gives decoded text its CRLF line ends back, to match a version whose
// line ends are mixed.
func (f Form) RestoreCRLF(text string) string {
	if f.LineEnd != "\r\n" {
		return text
	}
	if f.Unended {
		return strings.ReplaceAll(strings.TrimSuffix(text, "\n"), "\n", f.LineEnd) + "\n"
	}
	return strings.ReplaceAll(text, "\n", f.LineEnd)
}

// Holds reports whether e can store r.
func (e Encoding) Holds(r rune) bool {
	if e != Windows1252 {
		return true
	}
	_, ok := byte1252(r)
	return ok
}

func fromUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units)) + strings.Repeat("\uFFFD", len(data)%2)
}

func toUTF16(text string, order binary.AppendByteOrder) []byte {
	data := make([]byte, 0, 2*len(text)+2)
	for _, unit := range utf16.Encode([]rune(bom + text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

// from1252 reads the five unassigned bytes as control characters, as Windows
// does, so that any bytes survive a round trip.
func from1252(b byte) rune {
	if r := charmap.Windows1252.DecodeByte(b); r != utf8.RuneError {
		return r
	}
	return rune(b)
}

func byte1252(r rune) (byte, bool) {
	if r <= 0xff && from1252(byte(r)) == r {
		return byte(r), true
	}
	b, ok := charmap.Windows1252.EncodeRune(r)
	return b, ok && r != utf8.RuneError
}

func to1252(text string) ([]byte, bool) {
	data := make([]byte, 0, len(text))
	for _, r := range text {
		b, ok := byte1252(r)
		if !ok {
			return nil, false
		}
		data = append(data, b)
	}
	// The bytes must not pass for another encoding when they are read again.
	again, _, _ := decodeCharacters(data)
	return data, again == text
}
