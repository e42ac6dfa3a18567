package markdown

import (
	"testing"

	"github.com/stet-content/stet/internal/format/record/charset"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

func TestSplit(t *testing.T) {
	for _, c := range []struct {
		name, text   string
		fields, body string
		detected     bool
		unclosed     bool
	}{
		{name: "front matter", text: "---\na: 1\n---\nText\n---\n", fields: "a: 1\n", body: "Text\n---\n", detected: true},
		{name: "empty front matter", text: "---\n---\n", detected: true},
		{name: "spaces after the delimiters", text: "--- \na: 1\n---\t\n", fields: "a: 1\n", detected: true},
		{name: "closed by dots", text: "---\na: 1\n...\nText\n", fields: "a: 1\n", body: "Text\n", detected: true},
		{name: "dashes win over dots", text: "---\na: 1\n...\n---\n", fields: "a: 1\n...\n", detected: true},
		{name: "none", text: "Text\n---\n", body: "Text\n---\n"},
		{name: "a horizontal rule", text: "---\nJust text\n", body: "---\nJust text\n"},
		{name: "never closed", text: "---\n# note\na: 1\n", body: "---\n# note\na: 1\n", detected: true, unclosed: true},
	} {
		s, faults := Format{}.Split(c.text)
		if s.Fields != c.fields || s.Body != c.body || (faults != nil) != c.unclosed {
			t.Errorf("%s: got %+v, %v", c.name, s, faults)
		}
		inUTF16 := charset.Form{Encoding: charset.UTF16LE, LineEnd: "\r\n"}.Encode(c.text)
		for _, data := range [][]byte{[]byte(c.text), inUTF16} {
			if got := (Format{}).Detect(data); got != c.detected {
				t.Errorf("%s: detected in %q: %v", c.name, data, got)
			}
		}
	}
}

func TestJoinAddsDelimitersOnlyWhereTheyAreNeeded(t *testing.T) {
	for want, s := range map[string]syntax.Sections{
		"Text\n":                 {Body: "Text\n"},
		"---\na: 1\n---\nText\n": {Fields: "a: 1\n", Body: "Text\n"},
		"---\nA rule\n":          {Body: "---\nA rule\n"},
		"---\n---\n---\na: 1\n":  {Body: "---\na: 1\n"},
		"--- \na: 1\n...\n":      {Open: "--- \n", Fields: "a: 1\n", Close: "...\n"},
	} {
		if got := (Format{}).Join(s); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
