package naming

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
)

// LangPlaceholder stands for a language's tag in [Layout.Translation].
const LangPlaceholder = "{lang}"

// A Layout says where the translations of a folder, or of one file, are kept.
type Layout struct {
	Original content.Path
	// Translation has LangPlaceholder in it once, unless Lang is set.
	Translation content.Path
	// Lang is the one language of a folder that is not named by its tag.
	Lang content.Lang
}

// A layout is a Layout, with Translation cut at the name that holds the tag. In
// i18n/site-{lang}.d/docs, the parts are i18n, site-, .d and docs.
type layout struct {
	Layout
	parent         content.Path
	prefix, suffix string
	inner          string
}

func newLayout(l Layout) layout {
	before, after, _ := strings.Cut(string(l.Translation), LangPlaceholder)
	suffix, inner, _ := strings.Cut(after, "/")
	head := content.Path(before)
	return layout{Layout: l, parent: head.Dir(), prefix: head.Name(), suffix: suffix, inner: inner}
}

// at returns the layout's folder, or file, for a tag as it is spelled.
func (l layout) at(tag string) content.Path {
	if l.Lang != "" {
		return l.Translation
	}
	return l.parent.Join(l.prefix + tag + l.suffix).Join(l.inner)
}

// tagIn returns what stands for the placeholder in a name of the parent folder.
func (l layout) tagIn(name string) (tag string, ok bool) {
	tag, ok = strings.CutPrefix(name, l.prefix)
	if !ok {
		return "", false
	}
	return strings.CutSuffix(tag, l.suffix)
}

// A Branch is one language's copy of a layout's original: content/de of content/en.
type Branch struct {
	Original, Translation content.Path
	Lang                  content.Lang
	tag                   string // as Translation spells it
}

// ToOriginal returns the counterpart of a path that lies within b.Translation.
func (b Branch) ToOriginal(path content.Path) content.Path {
	return path.Rebase(b.Translation, b.Original)
}

// ToTranslation returns the counterpart of a path that lies within b.Original.
func (b Branch) ToTranslation(path content.Path) content.Path {
	return path.Rebase(b.Original, b.Translation)
}

// branch returns the layout's branch for a tag, if that names a language other than the default.
func (s *languageRules) branch(l layout, tag string) (Branch, bool) {
	lang := s.langOf(tag)
	if s.isDefault(lang) {
		return Branch{}, false
	}
	return Branch{Original: l.Original, Translation: l.at(tag), Lang: lang, tag: tag}, true
}

// HasLanguageFolders reports whether any translations are kept apart from their originals.
func (s *languageRules) HasLanguageFolders() bool { return len(s.layouts) > 0 }

// BranchOf returns the language folder that a file or a folder lies in.
func (s *languageRules) BranchOf(path content.Path) (Branch, bool) {
	for _, l := range s.layouts {
		tag := string(l.Lang)
		if tag == "" {
			if !path.Within(l.parent) {
				continue
			}
			name, _, _ := strings.Cut(string(path.Rebase(l.parent, "")), "/")
			tag, _ = l.tagIn(name)
		}
		b, ok := s.branch(l, tag)
		if !ok || !path.Within(b.Translation) {
			continue
		}
		// In docs/de/fr, fr is an ordinary folder: a translation has no translations.
		if !s.inBranch(b.ToOriginal(path), len(path)) {
			return b, true
		}
	}
	return Branch{}, false
}

// inBranch reports whether the counterpart of a path of the given length lies
// in a language folder itself. Only shorter paths are followed, so that it ends.
func (s *languageRules) inBranch(counterpart content.Path, length int) bool {
	if len(counterpart) >= length {
		return false
	}
	_, ok := s.BranchOf(counterpart)
	return ok
}

// OriginalPlace returns the counterpart of a file or a folder that lies in a
// language folder, be it a record or not. Any other path is given back.
func (s *languageRules) OriginalPlace(path content.Path) content.Path {
	if b, ok := s.BranchOf(path); ok {
		return b.ToOriginal(path)
	}
	return path
}

// FollowPlace returns where a file or a folder in a language folder goes when its
// counterpart moves to dest. Where the language has no folder, a record gets a suffix.
func (s *Scheme) FollowPlace(path, dest content.Path) content.Path {
	b, _ := s.BranchOf(path)
	if s.Lang(path) != "" {
		return s.Follow(path, b.ToOriginal(path), dest)
	}
	if dest.Within(b.Original) {
		return b.ToTranslation(dest)
	}
	if other, ok := s.branchFor(dest, b.tag); ok {
		return other.ToTranslation(dest)
	}
	return dest
}

// A Lister returns the names in a folder that start with prefix.
type Lister func(folder content.Path, prefix string) []string

// Branches returns the language folders that may hold a counterpart of the file or folder at path.
func (s *languageRules) Branches(path content.Path, list Lister) []Branch {
	if _, ok := s.BranchOf(path); ok {
		return nil
	}
	var found []Branch
	for _, l := range s.layouts {
		if !path.Within(l.Original) {
			continue
		}
		for _, tag := range l.tags(list) {
			if b, ok := s.branch(l, tag); ok {
				found = append(found, b)
			}
		}
	}
	return found
}

// tags returns what may be the tags of the layout's folders, as they are spelled.
func (l layout) tags(list Lister) []string {
	if l.Lang != "" {
		return []string{string(l.Lang)}
	}
	var tags []string
	for _, name := range list(l.parent, l.prefix) {
		if tag, ok := l.tagIn(name); ok {
			tags = append(tags, tag)
		}
	}
	return tags
}

// branchFor returns the language folder that a new translation of original goes in.
func (s *languageRules) branchFor(original content.Path, tag string) (Branch, bool) {
	lang := s.langOf(tag)
	for _, l := range s.layouts {
		servesLang := l.Lang == "" || l.Lang == lang
		if servesLang && original.Within(l.Original) {
			return s.branch(l, tag)
		}
	}
	return Branch{}, false
}
