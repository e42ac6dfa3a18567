package gitfiles

import "strings"

// A setting is one value in a file of Git's config syntax.
type setting struct {
	section    string // with its subsection after a dot
	key, value string
	line       int
}

// readConfig returns the settings before the first syntax error. Git stops
// there too, and fsck only warns of the error itself.
func readConfig(data []byte) []setting {
	text := strings.ReplaceAll(strings.TrimPrefix(string(data), "\ufeff"), "\r\n", "\n")
	r := configReader{rest: text, line: 1}
	var settings []setting
	section := ""
	for ok := true; ok; {
		r.skip(blanks + "\n")
		switch {
		case r.rest == "":
			return settings
		case r.skipOne("#;"):
			r.skipLine()
		case r.skipOne("["):
			section, ok = r.section()
		default:
			s := setting{section: section, line: r.line}
			if s.key, s.value, ok = r.keyAndValue(); ok {
				settings = append(settings, s)
			}
		}
	}
	return settings
}

const (
	blanks         = " \t\r"
	nameCharacters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"
)

type configReader struct {
	rest string
	line int
}

// next takes one byte. The end of the file reads as the end of a line.
func (r *configReader) next() byte {
	if r.rest == "" {
		return '\n'
	}
	c := r.rest[0]
	r.rest = r.rest[1:]
	if c == '\n' {
		r.line++
	}
	return c
}

// skipOne takes the next byte if it is in set.
func (r *configReader) skipOne(set string) bool {
	found := r.rest != "" && strings.IndexByte(set, r.rest[0]) >= 0
	if found {
		r.next()
	}
	return found
}

// skip takes the bytes that are in set, and returns them.
func (r *configReader) skip(set string) string {
	taken := r.rest[:len(r.rest)-len(strings.TrimLeft(r.rest, set))]
	r.rest = r.rest[len(taken):]
	r.line += strings.Count(taken, "\n")
	return taken
}

func (r *configReader) skipLine() {
	_, r.rest, _ = strings.Cut(r.rest, "\n")
	r.line++
}

// section reads what follows "[": either `name]` or `name "subsection"]`.
func (r *configReader) section() (string, bool) {
	name := strings.ToLower(r.skip(nameCharacters + "."))
	if r.skipOne("]") {
		return name, name != ""
	}
	if r.skip(blanks) == "" || !r.skipOne(`"`) {
		return "", false
	}
	var subsection []byte
	for c := r.next(); c != '"'; c = r.next() {
		if c == '\\' {
			c = r.next()
		}
		if c == '\n' {
			return "", false
		}
		subsection = append(subsection, c)
	}
	// Git would read the name only as far as a NUL, and take a key from that. No true name has one.
	if strings.Contains(string(subsection), "\x00") {
		subsection = nil
	}
	return name + "." + string(subsection), r.skipOne("]")
}

func (r *configReader) keyAndValue() (key, value string, ok bool) {
	key = strings.ToLower(r.skip(nameCharacters))
	r.skip(" \t")
	switch c := r.next(); {
	case key == "":
		return "", "", false
	case c == '=':
		value, ok = r.value()
		value, _, _ = strings.Cut(value, "\x00")
		return key, value, ok
	default:
		return key, "", c == '\n'
	}
}

// value reads to the end of the line, or of the lines that backslashes join.
func (r *configReader) value() (string, bool) {
	var value []byte
	spaces := "" // kept only between words
	quoted := false
	for {
		if !quoted {
			spaces = r.skip(blanks)
			if r.skipOne("#;") {
				r.skipLine()
				return string(value), true
			}
		}
		c := r.next()
		if c == '\n' {
			return string(value), !quoted
		}
		if len(value) > 0 {
			value = append(value, spaces...)
		}
		spaces = ""
		switch c {
		case '"':
			quoted = !quoted
		case '\\':
			escape := strings.IndexByte("\nntb\\\"", r.next())
			if escape < 0 {
				return "", false
			}
			value = append(value, []string{"", "\n", "\t", "\b", `\`, `"`}[escape]...)
		default:
			value = append(value, c)
		}
	}
}
