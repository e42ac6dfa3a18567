package record

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

func TestFormatsAreFoundByExtension(t *testing.T) {
	for path, want := range map[content.Path]FormatName{
		"a.yaml": FormatYAML, "b/A.YML": FormatYAML, "stet.yaml": FormatYAML, "a.de.Md": FormatMarkdown, "a.yaml.bak": "", "yaml": "", "": "",
	} {
		if got, ok := FormatOf(path); got != want || ok != (want != "") {
			t.Errorf("%q: got %q, %v", path, got, ok)
		}
	}
}

func TestANewFileOfEachFormatIsARecord(t *testing.T) {
	const page = "---\n---\n"
	for name, want := range map[FormatName]string{FormatYAML: "", FormatTOML: "", FormatJSON: "{}\n", FormatMarkdown: page, FormatMDX: page, FormatHTML: page} {
		path := content.Path("a" + name.Extensions()[0])
		if got, err := New(path, nil, nil, defaults); err != nil || string(got) != want || !IsRecord(path, got) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

// braces is a language that shares no code with YAML, and shows that the rules
// need none: {name=word, list=[a, b]}, with comments after //. Every value is a string.
type braces struct{}

func useBraces(t *testing.T) {
	t.Helper()
	known := formats
	formats = append(slices.Clip(known), knownFormat{"braces", []string{".braces"}, "text/plain", syntax.DataFormat(braces{})})
	t.Cleanup(func() { formats = known })
}

type bracesOrigin struct{ value *Value }

func (o bracesOrigin) Value() *Value { return new(*o.value) }
func (bracesOrigin) Tag() string     { return "" }
func (bracesOrigin) Style() int      { return 0 }

func (b braces) Parse(s syntax.Sections, _ content.Limits) (syntax.Parsed, problem.List) {
	root, ok := b.Scan(s.Fields, nil)
	if !ok {
		return syntax.Parsed{}, problem.List{syntax.Invalid(1, "invalid braces")}
	}
	return syntax.Parsed{Root: root.Node.Value(), Origin: root.Node.Origin, Documents: 1}, nil
}

func (b braces) Scan(fields string, _ syntax.Origin) (*syntax.Entry, bool) {
	s := bracesScanner{fields}
	root := &syntax.Entry{Node: s.node(), Line: 1}
	root.Foot = s.take(bracesGap)
	return root, b.Write(root) == fields
}

func (braces) Write(root *syntax.Entry) string {
	var out strings.Builder
	root.Node.WriteFlow(&out, 0)
	return out.String() + root.Foot
}

func (braces) MayHaveComments(string) bool { return true }

// Put quotes nothing, so it is up to the shared check to refuse what that breaks.
func (braces) Put(at syntax.Place, v Literal, _ bool) {
	at.Entry.Node = &syntax.Node{Origin: bracesOrigin{v.Value()}, Text: v.Value().Text}
}

func (braces) PutEmpty(at syntax.Place, kind Kind) {
	at.Entry.Node = &syntax.Node{Shape: syntax.Flow, IsMap: kind == Map}
}

func (braces) NewEntry(in syntax.Place, key string) *syntax.Entry {
	e := &syntax.Entry{Key: key, Node: &syntax.Node{Origin: bracesOrigin{&Value{}}}}
	if in.Entry.Node.IsMap {
		e.Head = key + "="
	}
	return e
}

var (
	bracesGap     = regexp.MustCompile(`^(\s|//.*)*`)
	bracesComment = regexp.MustCompile(`^ *//.*`)
	bracesHead    = regexp.MustCompile(`^\w+=`)
	bracesWord    = regexp.MustCompile(`^\w+`)
	bracesOpen    = regexp.MustCompile(`^[{[]`)
	bracesClose   = regexp.MustCompile(`^[]}]`)
	bracesComma   = regexp.MustCompile(`^,`)
)

type bracesScanner struct{ rest string }

func (s *bracesScanner) take(token *regexp.Regexp) string {
	text := token.FindString(s.rest)
	s.rest = s.rest[len(text):]
	return text
}

func (s *bracesScanner) node() *syntax.Node {
	open := s.take(bracesOpen)
	if open == "" {
		word := s.take(bracesWord)
		return &syntax.Node{Origin: bracesOrigin{&Value{Kind: String, Text: word}}, Text: word}
	}
	n := &syntax.Node{Shape: syntax.Flow, IsMap: open == "{"}
	gap := s.take(bracesGap)
	for bracesWord.MatchString(s.rest) || bracesOpen.MatchString(s.rest) {
		start := s.rest
		e := &syntax.Entry{Gap: gap, Head: s.take(bracesHead)}
		e.Key = strings.TrimSuffix(e.Head, "=")
		e.Node = s.node()
		e.Source = start[:len(start)-len(s.rest)]
		n.Comma = s.take(bracesComma) != ""
		e.Foot = s.take(bracesComment)
		n.Entries = append(n.Entries, e)
		gap = s.take(bracesGap)
	}
	n.Closing = gap
	s.take(bracesClose)
	n.SetOpening()
	n.Origin = bracesOrigin{n.Value()}
	return n
}

const bracesRecord = "{\n  title=old, // short\n  // Sorted by hand.\n  tags=[a, b]\n}\n"

func TestAnotherLanguageIsEditedByTheSameRules(t *testing.T) {
	useBraces(t)
	for arg, want := range map[string]string{
		"title=new": strings.Replace(bracesRecord, "old", "new", 1),
		"tags[2]=c": strings.Replace(bracesRecord, "b]", "b, c]", 1),
		"seo.t=x":   strings.Replace(bracesRecord, "b]", "b],\n  seo={t=x}", 1),
		"id=7":      strings.Replace(bracesRecord, "title", "id=7,\n  title", 1),
	} {
		a, _ := ParseAssignment(arg)
		if got, err := Set("r.braces", []byte(bracesRecord), a.Field, a.Value, defaults); err != nil || string(got) != want {
			t.Errorf("%s: got %q, %v", arg, got, err)
		}
	}
	got, err := Unset("r.braces", []byte(bracesRecord), Key("tags"), defaults)
	if err != nil || strings.Contains(string(got), "tags") || !strings.Contains(string(got), "// Sorted by hand.") {
		t.Errorf("unset gave %q, %v", got, err)
	}
	if got, err := Set("r.braces", []byte(bracesRecord), Key("title"), Text("x, extra=y"), defaults); err == nil {
		t.Errorf("an edit that adds another field gave %q", got)
	}
}

func TestAnotherLanguageIsMergedByTheSameRules(t *testing.T) {
	useBraces(t)
	edited := func(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(bracesRecord) }

	ours := edited("old", "new", "b]", "b, c]")
	got := Merge("r.braces", sidesOf(bracesRecord, ours, edited("short", "brief", "a, ", "", "by hand", "by date")), defaults)
	if want := edited("old", "new", "short", "brief", "a, b", "b, c", "by hand", "by date"); string(got.Data) != want || len(got.Conflicts) > 0 {
		t.Errorf("got %q, with conflicts at %q", got.Data, conflictFields(got))
	}

	got = Merge("r.braces", sidesOf(bracesRecord, ours, edited("old", "other")), defaults)
	if !slices.Equal(conflictFields(got), []string{"title"}) {
		t.Errorf("conflicts at %q", conflictFields(got))
	}

	var fields []string
	for _, change := range Diff("r.braces", []byte(bracesRecord), []byte(edited("b]", "b, c]", "short", "brief")), defaults) {
		fields = append(fields, change.Field)
	}
	if !slices.Equal(fields, []string{"tags[2]", ""}) {
		t.Errorf("the diff has %q, want an item and the comments", fields)
	}
}
