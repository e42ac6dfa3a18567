package toml

import (
	"strings"

	"github.com/stet-content/stet/internal/format/record/value"
)

// parseHead counts the brackets that open a Head, and the parts of its dotted key.
func parseHead(head string) (brackets, keys int) {
	head = strings.TrimLeft(head, " \t")
	if head == "" {
		return 0, 0
	}
	keys = 1
	var quote byte // that opened the part being read
	for i := 0; i < len(head); i++ {
		switch c := head[i]; {
		case quote == '"' && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case c == '.':
			keys++
		case c == '[':
			brackets++
		}
	}
	return brackets, keys
}

// spells reports whether head can introduce a value with those keys. An entry
// never changes its path, so only their number can be wrong.
func spells(head string, keys []string) bool {
	brackets, count := parseHead(head)
	return brackets == 0 && count == len(keys)
}

func dottedKey(keys []string) string {
	parts := make([]string, len(keys))
	for i, key := range keys {
		parts[i] = key
		if key == "" || strings.ContainsFunc(key, needsQuotes) {
			parts[i] = value.Quoter{}.DoubleQuote(key)
		}
	}
	return strings.Join(parts, ".")
}

func needsQuotes(r rune) bool {
	const bare = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"
	return !strings.ContainsRune(bare, r)
}
