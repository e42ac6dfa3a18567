package record

import (
	"strings"
	"unicode/utf8"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/charset"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A Record is what a file means.
type Record struct {
	Root      *Value // never nil: an empty file is an empty Map
	Body      string // what follows the front matter, as UTF-8 with "\n" line ends
	Documents int    // if more than 1, Root is a List of them; empty ones do not count
	Warnings  problem.List

	opaque bool // its front matter is in a language that Stet does not read
}

// HoldsFields reports whether r is one document whose root is a map, and so can be given a field.
func (r *Record) HoldsFields() bool { return r.Documents == 1 && r.Root.Kind == Map && !r.opaque }

// Parse reads a file in the format that its extension names, and any other file
// as YAML. Its error is a problem.List of kind Invalid.
func Parse(path content.Path, data []byte, limits content.Limits) (*Record, error) {
	f := file{path: path, limits: limits, valuesOnly: true}
	if err := f.load(data); err != nil {
		return nil, err
	}
	return f.record, nil
}

// A file is a record together with what it was read from.
type file struct {
	path   content.Path
	limits content.Limits
	// valuesOnly means that no tree will be built, so the quick reader may be used.
	// That sets only the Root of parsed.
	valuesOnly bool
	// forMerge means that duplicate keys are accepted, so that a merge can carry them over.
	forMerge bool

	format   syntax.Format
	form     charset.Form
	text     string
	sections syntax.Sections
	parsed   syntax.Parsed
	record   *Record
}

func readFile(path content.Path, data []byte, limits content.Limits) (*file, error) {
	f := &file{path: path, limits: limits}
	return f, f.load(data)
}

// load reads data into f. Every fault that it returns names the file.
func (f *file) load(data []byte) error {
	faults := f.decode(data)
	if faults == nil {
		faults = f.parse()
	}
	if faults == nil {
		f.warnOfEncoding(data)
	} else if f.form.Encoding == charset.Windows1252 {
		// In Shift JIS and the like, a byte of a character can pass for a backslash.
		faults[0] = faults[0].Try("%s; the file is not UTF-8, which may be the cause", problem.HintOf(faults[0]))
	}
	for i := range faults {
		faults[i].Path = f.path
	}
	return faults.Err()
}

// decode turns the file's bytes into text.
func (f *file) decode(data []byte) problem.List {
	if int64(len(data)) > f.limits.Record {
		return problem.List{syntax.Invalid(0, "the record has %d bytes, past the limit of %s", len(data), syntax.ByteCount(f.limits.Record)).
			Try("split it, or raise limits.record in server.yaml")}
	}
	text, form, intact := charset.Decode(data)
	if !intact {
		line := syntax.LineAt(text, strings.IndexRune(text, utf8.RuneError))
		return problem.List{syntax.Invalid(line, "the text is not in the encoding that its byte-order mark names").
			Try("save the file as UTF-8")}
	}
	f.text, f.form = text, form
	return nil
}

// parse turns the file's text into its record.
func (f *file) parse() (faults problem.List) {
	f.format = formatToRead(f.path)
	f.sections, faults = f.format.Split(f.text)
	if faults != nil {
		return faults
	}
	// Markers come first: the parser would word them as some other mistake, or accept them.
	if line := f.sections.MarkerLine(); line > 0 {
		return problem.List{syntax.Invalid(line, "a conflict marker is left in the file").
			Try("keep the lines that you want, and delete the <<<<<<<, ======= and >>>>>>> lines")}
	}
	f.parsed, faults = f.parseFields()
	if !f.forMerge {
		faults = append(f.parsed.Duplicates, faults...)
	}
	if faults != nil {
		return faults
	}
	f.record = &Record{Root: f.parsed.Root, Body: f.bodyText(), Documents: max(f.parsed.Documents, 1)}
	f.record.opaque = f.language() == syntax.Opaque{}
	return nil
}

// warnOfEncoding warns if the meaning of any byte in data was a guess.
func (f *file) warnOfEncoding(data []byte) {
	message := "the file is not UTF-8, so it was read as Windows-1252"
	if f.form.Strays != "" {
		message = "a byte on this line is not UTF-8, so it was read as Windows-1252"
	} else if f.form.Encoding != charset.Windows1252 {
		return
	}
	f.record.Warnings.Add(syntax.Invalid(charset.FirstNonUTF8Line(data), "%s", message).
		At(f.path).Try("if its accents look wrong, save it as UTF-8"))
}

func (f *file) parseFields() (syntax.Parsed, problem.List) {
	if f.text == "" && !f.valuesOnly {
		// To an edit, a diff or a merge, this is a file that does not exist yet. It is no valid JSON.
		return syntax.Parsed{Root: &Value{Kind: Map, Line: 1}}, nil
	}
	if quick, ok := f.language().(syntax.QuickReader); ok && f.valuesOnly {
		if root := quick.QuickRead(f.sections, f.limits); root != nil {
			return syntax.Parsed{Root: root}, nil
		}
	}
	return f.language().Parse(f.sections, f.limits)
}

func (f *file) language() syntax.Language { return f.sections.Language }

func (f *file) hasBody() bool {
	_, ok := f.format.(syntax.BodyFormat)
	return ok
}

// bodyText returns the body as a Record has it.
func (f *file) bodyText() string {
	body := strings.ReplaceAll(f.sections.Body, "\r\n", "\n")
	if f.form.Unended {
		return strings.TrimSuffix(body, "\n") // decoding added it
	}
	return body
}

// bodyValue returns the body for a diff or a conflict, or nil if it is empty.
func (f *file) bodyValue() *Value { return textValue(f.record.Body, f.sections.BodyLine()) }
