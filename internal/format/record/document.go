package record

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A document is a file with its tree, ready to be edited or merged.
type document struct {
	*file
	root *syntax.Entry
}

func openDocument(path content.Path, data []byte, limits content.Limits) (document, error) {
	f, err := readFile(path, data, limits)
	if err != nil {
		return document{}, err
	}
	return f.scan()
}

// scan builds the tree of a file that has been parsed.
func (f *file) scan() (document, error) {
	if f.parsed.Documents > 1 {
		return document{}, syntax.Invalid(f.parsed.SecondLine, "the file holds %d YAML documents, so it has no fields", f.parsed.Documents).
			At(f.path).Try("edit the file itself, or give each document its own file")
	}
	if f.language() == (syntax.Opaque{}) {
		return document{}, syntax.Invalid(f.sections.FieldsLine()-1, "the front matter is in a language that Stet does not read").
			At(f.path).Try("edit the file itself, or write its front matter in YAML, TOML or JSON")
	}
	root, ok := f.language().Scan(f.sections.Fields, f.parsed.Origin)
	if !ok {
		return document{}, syntax.Invalid(1, "the file's layout cannot be kept through an edit").At(f.path).Try("edit the file itself")
	}
	if f.parsed.Duplicates != nil {
		numberDuplicates(root)
	}
	return document{f, root}, nil
}

// openForMerge opens a document that may have duplicate keys.
func openForMerge(path content.Path, data []byte, limits content.Limits) (document, error) {
	f := &file{path: path, limits: limits, forMerge: true}
	if err := f.load(data); err != nil {
		return document{}, err
	}
	return f.scan()
}

// withText returns d with another text, or d itself if that cannot be read.
func (d document) withText(text string) document {
	f := *d.file
	f.text = text
	if f.text == d.text || f.parse() != nil {
		return d
	}
	again, err := f.scan()
	if err != nil {
		return d
	}
	return again
}

// bytes writes d in its file's encoding and line ends, unchecked.
func (d document) bytes() []byte {
	sections := d.sections
	// A page without front matter gets none, not even JSON's {}, until it has something to hold.
	isBare := d.hasBody() && !sections.HasFrontMatter()
	if !isBare || len(d.root.Node.Entries) > 0 || len(d.root.AllComments()) > 0 {
		sections.Fields = d.language().Write(d.root)
	}
	text := d.format.Join(sections)

	form := d.form
	if form.Unended && !d.hasBody() {
		// To other readers, new block text without its last line end is another value.
		endsInNewText := d.root.EndsInText() && lastLine(text) != lastLine(d.text)
		form.Unended = !endsInNewText
	}
	return form.Encode(text)
}

func lastLine(text string) string {
	start := strings.LastIndexByte(strings.TrimSuffix(text, "\n"), '\n') + 1
	return strings.TrimSpace(text[start:])
}

// verified writes d, parses the result, and checks that it means what the tree does.
// No edit or merge by field of any format is returned without being parsed again.
func (d document) verified() ([]byte, error) {
	data := d.bytes()
	again := &file{path: d.path, limits: d.limits, forMerge: d.forMerge}
	if err := again.load(data); err != nil {
		return nil, err
	}
	sameFields := again.parsed.Documents <= 1 && d.root.Node.Value().Equal(again.writtenValue())
	if !sameFields || again.record.Body != d.bodyText() {
		return nil, syntax.Invalid(0, "the change cannot be made without altering other values").At(d.path).Try("edit the file itself")
	}
	return data, nil
}

// writtenValue returns the file's fields as they are written, with no alias resolved.
func (f *file) writtenValue() *Value {
	if f.parsed.Origin == nil {
		return &Value{Kind: Map}
	}
	if f.parsed.Duplicates != nil {
		// Only the tree tells them apart.
		if d, err := f.scan(); err == nil {
			return d.root.Node.Value()
		}
	}
	return f.parsed.Origin.Value()
}
