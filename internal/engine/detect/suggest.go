package detect

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// A Suggestion is what an existing site's policy could say.
type Suggestion struct {
	Found *Summary `json:"found"` // what the site would be under it
	// Policy is YAML for stet.yaml: languages, content and, as comments, types.
	Policy string `json:"policy"`
}

// Suggest returns the proposal for the tree of a view, with the fields that look unique or look like references.
func Suggest(ctx context.Context, objects repo.Reader, current *index.View) (*Suggestion, error) {
	p, err := Any(ctx, objects, current.Hash, current.Limits, current.Policy.Names.Languages())
	if err != nil {
		return nil, err
	}
	rules, err := policy.Parse(p.Policy())
	if err != nil {
		return nil, err
	}
	view := current.Under(ctx, rules)
	suggestion := &Suggestion{Found: Summarize(p.Generator, view), Policy: p.YAML() + suggestTypes(view, p)}
	return suggestion, cmp.Or(view.Err(), ctx.Err())
}

// A section is the originals in one of the top folders of the content.
type section struct {
	records int
	fields  map[string][]fieldValue // by top-level key
}

// A fieldValue is a text that a record has in a field, or in a list there.
type fieldValue struct {
	path   content.Path
	text   string
	inList bool
}

// suggestTypes returns a commented type for each section that has fields worth a rule.
func suggestTypes(view *index.View, p *Proposal) string {
	sections := readSections(view, p)
	var out strings.Builder
	taken := map[string]bool{}
	for _, folder := range slices.Sorted(maps.Keys(sections)) {
		unique, references := suggestFields(view, p, sections[folder])
		if len(unique)+len(references) == 0 {
			continue
		}
		name := cmp.Or(folder.Name(), "page")
		if taken[name] {
			name = string(folder)
		}
		taken[name] = true
		pattern := folder.Join("**")
		if slices.Contains(topFolders(p), folder) {
			pattern = folder.Join("*") // its folders are sections of their own
		}
		fmt.Fprintf(&out, "#   %s:\n#     match: %s\n", quote(name), quote(pattern))
		if len(unique) > 0 {
			fmt.Fprintf(&out, "#     unique: [%s]\n", strings.Join(unique, ", "))
		}
		if len(references) > 0 {
			fmt.Fprintf(&out, "#     references: [%s]\n", strings.Join(references, ", "))
		}
	}
	if out.Len() == 0 {
		return ""
	}
	return "\n# These fields look unique, or look like references. Keep the rules that are meant.\n# types:\n" + out.String()
}

func readSections(view *index.View, p *Proposal) map[content.Path]*section {
	sections := map[content.Path]*section{}
	for path, file := range view.Files("") {
		if key, isRecord := view.Identify(path); !isRecord || key.Lang != "" {
			continue
		}
		e := view.Describe(path, file)
		fields := view.Fields(e)
		if fields == nil {
			continue
		}
		folder := sectionOf(path, p)
		if sections[folder] == nil {
			sections[folder] = &section{fields: map[string][]fieldValue{}}
		}
		s := sections[folder]
		s.records++
		for _, pair := range fields.Pairs {
			if pair.Key == record.BodyField || slices.Equal(record.Key(pair.Key), e.Type.ID) {
				continue
			}
			s.add(fieldValue{path: path}, record.Key(pair.Key), pair.Value)
		}
	}
	return sections
}

// add notes the texts in a field, and in the maps and lists below it. at says where the field is.
func (s *section) add(at fieldValue, field record.Field, value *record.Value) {
	const maxDepth = 3
	if value.Kind == record.String && value.Text != "" {
		at.text = value.Text
		s.fields[field.String()] = append(s.fields[field.String()], at)
	}
	for _, item := range value.Items {
		s.add(fieldValue{path: at.path, inList: true}, field, item)
	}
	if len(field) < maxDepth {
		for _, pair := range value.Pairs {
			s.add(at, slices.Concat(field, record.Key(pair.Key)), pair.Value)
		}
	}
}

// topFolders returns the roots, and the default language's folders.
func topFolders(p *Proposal) []content.Path {
	tops := append([]content.Path{""}, p.Content.Roots...)
	for _, l := range p.Content.Layouts {
		tops = append(tops, l.Original)
	}
	return tops
}

// sectionOf returns the folder just below the root or the default language's folder that path is in.
func sectionOf(path content.Path, p *Proposal) content.Path {
	tops := topFolders(p)
	folder := path.Dir()
	for !slices.Contains(tops, folder) && !slices.Contains(tops, folder.Dir()) {
		folder = folder.Dir()
	}
	return folder
}

// suggestFields returns a section's rules, each as YAML.
func suggestFields(view *index.View, p *Proposal, s *section) (unique, references []string) {
	for _, name := range slices.Sorted(maps.Keys(s.fields)) {
		values := s.fields[name]
		if mostly(values, func(v fieldValue) bool { return namesOtherRecord(view, v) }) {
			references = append(references, quote(name))
			continue
		}
		if root, ok := rootOfPaths(view, p, values); ok {
			references = append(references, fmt.Sprintf("{field: %s, by: path, root: %s}", quote(name), quotePath(root)))
			continue
		}
		if looksUnique(values, s.records) {
			unique = append(unique, quote(name))
		}
	}
	return unique, references
}

// mostly reports whether there are values, and nine in ten pass a test. The rest may be the faults that a rule would find.
func mostly(values []fieldValue, test func(fieldValue) bool) bool {
	passed := 0
	for _, v := range values {
		if test(v) {
			passed++
		}
	}
	return passed > 0 && 10*passed >= 9*len(values)
}

func namesOtherRecord(view *index.View, v fieldValue) bool {
	claims := view.Claims(content.ID(v.text))
	return len(claims) > 0 && claims[0].Path != v.path
}

// rootOfPaths returns the root under which values are the paths of files, if there is one.
func rootOfPaths(view *index.View, p *Proposal, values []fieldValue) (root content.Path, ok bool) {
	for _, root := range []content.Path{"", p.Dir, p.Dir.Join("static"), p.Dir.Join("public"), p.Dir.Join("assets")} {
		rule := policy.PathReference{Root: root}
		isURL := func(v fieldValue) bool {
			_, isPath := rule.Target(v.path, v.text)
			return !isPath
		}
		namesFile := func(v fieldValue) bool {
			target, _ := rule.Target(v.path, v.text)
			return target != v.path && view.File(target).Mode.IsFile()
		}
		if mostly(slices.DeleteFunc(slices.Clone(values), isURL), namesFile) {
			return root, true
		}
	}
	return "", false
}

// looksUnique reports whether most records have one value that is like a slug, and no two the same.
func looksUnique(values []fieldValue, records int) bool {
	const least = 3
	if len(values) < least || 2*len(values) <= records {
		return false
	}
	seen := map[string]bool{}
	for _, v := range values {
		// Titles and dates differ by chance.
		isProse := strings.ContainsAny(v.text, " \n")
		isDate := strings.Trim(v.text, "0123456789-+:.TZ") == ""
		if v.inList || isProse || isDate || seen[v.text] {
			return false
		}
		seen[v.text] = true
	}
	return true
}
