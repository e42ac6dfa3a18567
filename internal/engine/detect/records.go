package detect

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/index"
)

// rootsOf returns the folders of the site's pages and data, or none if that is the whole tree.
func rootsOf(t *tree, s *site, layouts []naming.Layout) []content.Path {
	var folders []content.Path
	for _, folder := range s.prose {
		// content stands for content/en, and so takes in a language that is added later.
		besideIt := func(l naming.Layout) bool { return l.Original == folder && l.Translation.Dir() == folder.Dir() }
		if folder.Dir() != s.dir && folder.Dir() != "" && slices.ContainsFunc(layouts, besideIt) {
			folder = folder.Dir()
		}
		folders = append(folders, folder)
	}
	for _, folder := range s.data {
		if slices.ContainsFunc(t.under(folder), isData) || len(t.pagesIn(folder)) > 0 {
			folders = append(folders, folder)
		}
	}

	var roots []content.Path
	for _, folder := range folders {
		if folder == "" {
			return nil
		}
		isAbove := func(other content.Path) bool { return other != folder && folder.Within(other) }
		// A policy cannot name a path that looks like a pattern.
		isPattern := strings.Contains(string(folder), "*")
		if !isPattern && !slices.ContainsFunc(folders, isAbove) && !slices.Contains(roots, folder) {
			roots = append(roots, folder)
		}
	}
	return roots
}

// formatsOf returns the formats of the site's records, or none if those are all
// formats. why names a file that rules its format out.
func formatsOf(t *tree, s *site, roots []content.Path) (formats []record.FormatName, why string) {
	// Where pages lie among the site's own settings, package.json is no content.
	amongSettings := len(roots) == 0 || slices.Contains(roots, s.dir)
	inRoots := func(path content.Path) bool { return len(roots) == 0 || slices.ContainsFunc(roots, path.Within) }

	for _, format := range record.Formats() {
		if format.HasBody() || format == record.FormatYAML {
			formats = append(formats, format)
			continue
		}
		files := slices.DeleteFunc(slices.Clone(t.paths), func(path content.Path) bool {
			own, _ := record.FormatOf(path)
			return own != format || !inRoots(path)
		})
		inData := func(path content.Path) bool { return slices.ContainsFunc(s.data, path.Within) }
		if amongSettings && !slices.ContainsFunc(files, inData) {
			continue
		}
		if reason := whyNotRecords(t, files); reason != "" {
			why = fmt.Sprintf("no %s, since %s", format, reason)
			continue
		}
		formats = append(formats, format)
	}
	if len(formats) == len(record.Formats()) {
		return nil, ""
	}
	return formats, why
}

// whyNotRecords names a file that is sound as it is, and would be a broken record. It returns "" if there is none.
func whyNotRecords(t *tree, files []content.Path) string {
	for _, path := range files {
		if t.isTooLarge(path) {
			return fmt.Sprintf("%q is larger than a record may be", path)
		}
		text := string(t.read(path))
		mayBeTemplate := strings.HasPrefix(text, "---") || strings.Contains(text, "{%") || strings.Contains(text, "{{")
		if mayBeTemplate && !t.settings(path).present() {
			return fmt.Sprintf("%q is a template", path)
		}
	}
	return ""
}

// whyNoIDs returns the reason that the field id cannot hold the records' IDs, or "".
func whyNoIDs(ctx context.Context, t *tree, s *site, p *Proposal) (string, error) {
	if s.ownsID {
		return s.generator + " has its own meaning for the field id", nil
	}
	if slices.Contains(p.Languages, "id") {
		return "id is one of the site's languages", nil
	}
	rules, err := policy.Parse(p.Policy())
	if err != nil {
		return "", err
	}
	view := index.Build(ctx, t.objects, t.hash, rules, t.limits)
	for _, path := range t.paths {
		if _, isRecord := view.Identify(path); !isRecord {
			continue
		}
		e := view.Entry(path)
		if !e.IDWritten {
			continue
		}
		if view.Key(path).ID != e.ID {
			return "the field id differs between a record and its translation", nil
		}
		if view.Find(content.Key{ID: e.ID, Lang: e.Lang}) != path || len(view.Claims(e.ID)) > 1 {
			return "the values of the field id repeat", nil
		}
	}
	return "", view.Err()
}

// A Summary says what a policy makes of a site.
type Summary struct {
	Generator    string         `json:"generator,omitempty"` // such as Hugo
	Records      int            `json:"records"`
	Pages        int            `json:"pages"` // the folders that have a record of their own
	Languages    []content.Lang `json:"languages,omitempty"`
	Translations int            `json:"translations"`
}

// Summarize counts the pages and translations in a view, without reading its files.
func Summarize(generator string, view *index.View) *Summary {
	names := view.Policy.Names
	summary := &Summary{Generator: generator, Records: view.Tally.Records, Languages: slices.Clone(names.Languages())}
	pages := map[content.Path]bool{}
	for path := range view.Files("") {
		key, isRecord := view.Identify(path)
		if !isRecord {
			continue
		}
		if key.Lang != "" {
			summary.Translations++
		}
		if names.IsPageRecord(path) {
			pages[names.Page(names.Original(path))] = true
		}
	}
	summary.Pages = len(pages)
	return summary
}
