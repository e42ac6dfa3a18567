package record

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// New returns a file with those fields. It is written like model, another file in
// its format: with front matter in the same language, and the same indentation
// of JSON. A model that is nil or invalid is ignored.
func New(path content.Path, model []byte, fields []Assignment, limits content.Limits) ([]byte, error) {
	format := formatToRead(path)
	sections, _ := format.Split("") // every format accepts an empty file
	example, err := openDocument(path, model, limits)
	if err == nil {
		sections.Language = example.language()
	}
	data := emptyFile(format, sections)
	for _, a := range fields {
		data, err = Set(path, data, a.Field, a.Value, limits)
		if err != nil {
			return nil, err
		}
	}
	if example.file == nil {
		return data, nil
	}
	d, err := openDocument(path, data, limits)
	if err != nil {
		return nil, err
	}
	// Eleventy reads TOML only after ---toml, and Hugo only after +++.
	if open := strings.TrimLeft(example.sections.Open, " \t\r\n"); open != "" {
		d.sections.Open = strings.TrimSpace(open) + "\n"
		d.sections.Close = open[:len("---")] + "\n"
	}
	return reindented(d, indentUnit(example)).verified()
}

// emptyFile returns a file that has a place for fields in the sections' language, and nothing else.
func emptyFile(format syntax.Format, s syntax.Sections) []byte {
	if withBody, ok := format.(syntax.BodyFormat); ok {
		s = withBody.AddFrontMatter(s)
	}
	root, _ := s.Language.Scan("", nil)
	s.Fields = s.Language.Write(root)
	return []byte(format.Join(s))
}

// AddFrontMatter gives a page that has no front matter an empty one.
func AddFrontMatter(path content.Path, data []byte, limits content.Limits) ([]byte, error) {
	d, err := openDocument(path, data, limits)
	if err != nil {
		return nil, err
	}
	if format, ok := d.format.(syntax.BodyFormat); ok {
		d.sections = format.AddFrontMatter(d.sections)
	}
	return d.verified()
}

// indentUnit returns one level of d's indentation, or "" if its language has no such unit.
func indentUnit(d document) string {
	if language, ok := d.language().(syntax.Reindenter); ok {
		return language.IndentUnit(d.sections.Fields)
	}
	return ""
}

// reindented returns d with another unit of indentation, if it has one.
func reindented(d document, unit string) document {
	language, ok := d.language().(syntax.Reindenter)
	from := indentUnit(d)
	if !ok || from == "" || unit == "" || from == unit {
		return d
	}
	sections := d.sections
	sections.Fields = language.Reindent(sections.Fields, from, unit)
	return d.withText(d.format.Join(sections))
}
