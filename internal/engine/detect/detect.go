// Package detect proposes the policy's languages and content for a site that a
// generator builds, such as Hugo or Jekyll.
//
// It reads a generator's settings where those are data, searches them as text
// where they are a program, and learns the rest from the tree. It runs nothing.
// Each generator says only where its pages and data are (a [site]). Language
// folders and suffixes are then found in the same way for all of them.
package detect

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/repo"
)

// A Proposal is what a site's policy should say about its files.
type Proposal struct {
	Generator string       // "" if none was recognised
	Dir       content.Path // the folder that has the generator's settings
	Languages []content.Lang
	Content   naming.Content
	// WhyNoIDs is the reason for id: false, or "" if the field id can hold IDs.
	WhyNoIDs string
	// WhyFormats says why a format is left out that the site has files in, or is "".
	WhyFormats string
}

// A site is what a generator's settings and conventions say.
type site struct {
	generator string
	dir       content.Path
	prose     []content.Path // the folders of pages
	data      []content.Path // the folders of data files
	pageNames []string
	ownsID    bool // the field id means something to the generator

	defaultLang content.Lang   // "" if the settings do not say
	declared    []content.Lang // the languages that the settings list
	// script is the text of settings that are a program. A tag that it mentions is more likely a language.
	script  string
	layouts []naming.Layout // those that the settings or the conventions give
}

// generators each return the site whose settings are in a folder, or nil. Those
// with the most distinctive settings come first.
var generators = []func(*tree, content.Path) *site{docusaurus, astro, eleventy, mkdocs, zola, hugo, jekyll}

// Generator returns the proposal for a tree, or nil if it is no site of a known generator.
func Generator(ctx context.Context, objects repo.Reader, hash repo.Hash, limits content.Limits) (*Proposal, error) {
	t, err := readTree(objects, hash, limits)
	if err != nil {
		return nil, err
	}
	s := findSite(t)
	if s == nil {
		return nil, t.err
	}
	return propose(ctx, t, s)
}

// Any is Generator, but also has a proposal for a tree that it does not
// recognise. That keeps the languages which the tree is known to have.
func Any(ctx context.Context, objects repo.Reader, hash repo.Hash, limits content.Limits, languages []content.Lang) (*Proposal, error) {
	t, err := readTree(objects, hash, limits)
	if err != nil {
		return nil, err
	}
	s := findSite(t)
	if s == nil {
		s = &site{prose: []content.Path{""}, data: []content.Path{""}, pageNames: []string{"index"}}
		if slices.ContainsFunc(t.paths, func(path content.Path) bool { return stem(path) == "_index" }) {
			s.pageNames = []string{"_index", "index"}
		}
	}
	if len(languages) > 0 {
		s.defaultLang = cmp.Or(s.defaultLang, languages[0])
		s.declared = append(s.declared, languages...)
	}
	return propose(ctx, t, s)
}

func propose(ctx context.Context, t *tree, s *site) (*Proposal, error) {
	p := &Proposal{Generator: s.generator, Dir: s.dir}
	p.Languages, p.Content.Layouts = findLanguages(t, s)
	p.Content.OriginalOptional = len(p.Languages) > 1
	p.Content.Pages = s.pageNames
	p.Content.Roots = rootsOf(t, s, p.Content.Layouts)
	p.Content.Formats, p.WhyFormats = formatsOf(t, s, p.Content.Roots)

	var err error
	p.WhyNoIDs, err = whyNoIDs(ctx, t, s, p)
	return p, cmp.Or(err, t.err)
}

// maxSiteDepth is how far below the root a site's settings are looked for, as in apps/web/docs.
const maxSiteDepth = 3

// findSite returns the site at the tree's root or else, of those in its folders, the one with the most pages.
func findSite(t *tree) *site {
	if s := siteIn(t, ""); s != nil {
		return s
	}
	var best *site
	for _, folder := range t.foldersBelow("", maxSiteDepth) {
		if isSample(folder) {
			continue
		}
		s := siteIn(t, folder)
		if s == nil {
			continue
		}
		if best == nil || isBetter(t, s, best) {
			best = s
		}
	}
	if best == nil || isSideline(t, best) {
		return nil
	}
	return best
}

func isBetter(t *tree, s, than *site) bool {
	// Where each language has settings of its own, the site is the default language's.
	if s.dir.Dir() == than.dir.Dir() && isTag(s.dir.Name()) && isTag(than.dir.Name()) {
		if s.dir.Name() == "en" || than.dir.Name() == "en" {
			return s.dir.Name() == "en"
		}
	}
	return countPages(t, s) > countPages(t, than)
}

func siteIn(t *tree, folder content.Path) *site {
	for _, recognise := range generators {
		s := recognise(t, folder)
		if s == nil {
			continue
		}
		s.dir = folder
		s.prose, s.data = t.existing(s.prose), t.existing(s.data)
		if countPages(t, s) > 0 {
			return s
		}
	}
	return nil
}

func countPages(t *tree, s *site) int {
	count := 0
	for _, folder := range s.prose {
		count += len(t.pagesIn(folder))
	}
	return count
}

// isSample reports whether a site in this folder would be a theme's example or a test's input.
func isSample(folder content.Path) bool {
	for name := range strings.SplitSeq(strings.ToLower(string(folder)), "/") {
		if slices.Contains([]string{"themes", "examples", "test", "tests", "testdata", "fixtures", "__fixtures__"}, name) {
			return true
		}
	}
	return false
}

// isSideline reports whether a site in a folder only documents a much larger
// body of content, which its roots would turn into assets.
func isSideline(t *tree, s *site) bool {
	const timesLarger = 4
	home := s.dir
	if isTag(home.Name()) {
		home = home.Dir() // each language has settings of its own
	}
	outside := 0
	for _, path := range t.paths {
		isSites := path.Within(home) || slices.ContainsFunc(s.prose, path.Within)
		if !isSites && naming.Default().MayBeRecord(path) {
			outside++
		}
	}
	// A few files, such as a README and a licence, are no body of content.
	const few = 20
	return outside > few && outside > timesLarger*countPages(t, s)
}
