package detect

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/policy"
)

// Policy returns the policy of a new site, with the proposal in it.
func (p *Proposal) Policy() []byte { return policy.StarterWith(p.YAML()) }

// YAML returns the proposal as the keys languages and content of stet.yaml, with comments.
func (p *Proposal) YAML() string {
	var out strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }

	if len(p.Languages) > 0 {
		line("# The first language is the default. about.%s.md is a translation of about.md.", p.Languages[1])
		line("languages: %s\n", list(p.Languages))
	} else {
		line("# With these, about.de.md is the German translation of about.md.")
		line("# The first is the default.")
		line("# languages: [en, de]\n")
	}

	if p.Generator != "" {
		line("# Which files are records, as found in this site made with %s.", p.Generator)
	} else {
		line("# Which files are records.")
	}
	c := p.Content
	line("content:")
	if len(c.Roots) > 0 {
		line("  roots: %s # any file elsewhere is an asset", list(c.Roots))
	}
	if p.WhyFormats != "" {
		line("  formats: %s # %s", list(c.Formats), p.WhyFormats)
	} else if len(c.Formats) > 0 {
		line("  formats: %s # a file in any other format is an asset", list(c.Formats))
	}
	line("  pages: %s # the names of a folder's own record", list(c.Pages))
	if p.WhyNoIDs != "" {
		line("  id: false # records are known by their paths: %s", p.WhyNoIDs)
	}
	if len(c.Layouts) > 0 {
		line("  translations: # these move and are deleted with their originals")
	}
	for _, l := range c.Layouts {
		lang := ""
		if l.Lang != "" {
			lang = ", lang: " + quote(l.Lang)
		}
		line("    - {original: %s, translation: %s%s}", quotePath(l.Original), quotePath(l.Translation), lang)
	}
	if c.OriginalOptional {
		line("  needs_original: false # a page may exist in one language only")
	}
	return out.String()
}

func list[S ~string](items []S) string {
	quoted := make([]string, len(items))
	for i, item := range items {
		quoted[i] = quote(item)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

func quotePath(path content.Path) string {
	if path == "" {
		return "/"
	}
	return quote(path)
}

// quote writes a text so that any YAML reader takes it for one. Some read no, for Norwegian, as false.
func quote[S ~string](text S) string {
	special := []string{"no", "yes", "on", "off", "n", "y", "true", "false", "null"}
	isWord := regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_./-]*$`).MatchString(string(text))
	if isWord && !slices.Contains(special, strings.ToLower(string(text))) {
		return string(text)
	}
	return strconv.Quote(string(text))
}
