// Package record reads, edits, compares and merges records: YAML files, and
// Markdown files with front matter. An edit or a merge keeps every byte that it
// has no reason to change, and its result is parsed again before it is trusted.
package record

import (
	"regexp"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/charset"
)

// A Record is what a file means.
type Record struct {
	Root      *Value // never nil: an empty file is an empty Map
	Body      string // a Markdown body, as UTF-8 with "\n" line ends
	Documents int    // if more than 1, Root is a List of them; empty ones do not count
	Warnings  problem.List
}

// HoldsFields reports whether r is one document whose root is a map.
func (r *Record) HoldsFields() bool { return r.Documents == 1 && r.Root.Kind == Map }

// IsRecord reports whether a file is a record, valid or not.
func IsRecord(path content.Path, data []byte) bool {
	if !path.MayBeRecord() || path.IsYAML() {
		return path.MayBeRecord()
	}
	if start, _, _ := charset.Decode(data[:min(len(data), 8)]); !strings.HasPrefix(start, "---") {
		return false
	}
	text, _, _ := charset.Decode(data)
	parts, closed := splitMarkdown(text)
	return parts.open != "" || !closed
}

// Parse reads a Markdown file as front matter and a body, and any other file
// as YAML. Its error is a problem.List of kind Invalid.
func Parse(path content.Path, data []byte, limits content.Limits) (*Record, error) {
	f := file{path: path, limits: limits, valueOnly: true}
	if err := f.load(data); err != nil {
		return nil, err
	}
	return f.record, nil
}

// sections are the parts of a file's text. A YAML file has only yaml.
type sections struct{ open, yaml, close, body string }

// A file is a record with what it was read from.
type file struct {
	sections
	path   content.Path
	limits content.Limits
	text   string
	form   charset.Form
	nodes  []*yaml.Node // one for each document
	record *Record
	// valueOnly means that nobody will ask for the nodes.
	valueOnly bool
}

func read(path content.Path, data []byte, limits content.Limits) (*file, error) {
	f := &file{path: path, limits: limits}
	return f, f.load(data)
}

func (f *file) load(data []byte) error {
	faults := f.read(data)
	for i := range faults {
		faults[i].Path = f.path
	}
	return faults.Err()
}

func (f *file) read(data []byte) problem.List {
	if int64(len(data)) > f.limits.Record {
		return problem.List{tooLarge(len(data), f.limits)}
	}
	var intact bool
	if f.text, f.form, intact = charset.Decode(data); !intact {
		return problem.List{damaged(f.text)}
	}
	return f.parse()
}

func (f *file) parse() problem.List {
	f.sections = sections{yaml: f.text}
	if f.path.IsMarkdown() {
		var closed bool
		if f.sections, closed = splitMarkdown(f.text); !closed {
			return problem.List{invalid(1, "the front matter is never closed").Try("add a line of --- after the last field")}
		}
	}
	if line := f.markerLine(); line > 0 {
		return problem.List{invalid(line, "a conflict marker is left in the file").
			Try("keep the lines that you want, and delete the <<<<<<<, ======= and >>>>>>> lines")}
	}
	root, faults := f.readRoot()
	f.record = &Record{Root: root, Body: f.bodyText(), Documents: max(len(f.nodes), 1)}
	if f.form.Encoding == charset.Windows1252 {
		line := lineAt(f.text, strings.IndexFunc(f.text, func(r rune) bool { return r > 0x7f }))
		f.record.Warnings.Add(invalid(line, "the file is not UTF-8, so it was read as Windows-1252").
			At(f.path).Try("if its accents look wrong, save it as UTF-8"))
	}
	return faults
}

func (f *file) readRoot() (root *Value, faults problem.List) {
	text := f.open + f.yaml
	if f.valueOnly {
		if root = quickRead(text, f.limits.Nesting); root != nil {
			return root, nil
		}
	}
	if f.nodes, faults = parseYAML(text, f.limits); faults != nil {
		return nil, faults
	}
	return resolve(f.nodes, f.limits)
}

func (f *file) bodyText() string {
	body := strings.ReplaceAll(f.body, "\r\n", "\n")
	if f.form.Unended {
		return strings.TrimSuffix(body, "\n")
	}
	return body
}

var startsWithField = regexp.MustCompile(`^(#.*\n)*[\w-]+:\s`)

// splitMarkdown finds the front matter. A first line of --- that is never closed
// is a horizontal rule, unless a field follows it: then closed is false.
func splitMarkdown(text string) (parts sections, closed bool) {
	at, open, dots := 0, 0, sections{}
	for line := range strings.Lines(text) {
		mark := strings.TrimRight(line, " \t\r\n")
		switch end := at + len(line); {
		case at == 0 && mark != "---":
			return sections{body: text}, true
		case at == 0:
			open = end
		case mark == "---":
			return sections{text[:open], text[open:at], line, text[end:]}, true
		case mark == "..." && dots.open == "":
			dots = sections{text[:open], text[open:at], line, text[end:]}
		}
		at += len(line)
	}
	if dots.open != "" {
		return dots, true
	}
	return sections{body: text}, !startsWithField.MatchString(text[open:])
}

func lineAt(text string, offset int) int { return 1 + strings.Count(text[:max(offset, 0)], "\n") }
