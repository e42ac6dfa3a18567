package detect

import (
	"regexp"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
)

var (
	dataExtensions   = []string{".toml", ".yaml", ".yml", ".json"}
	scriptExtensions = []string{".js", ".mjs", ".cjs", ".ts", ".mts", ".cts"}
)

// A setting is a value in a generator's settings. The zero setting is one that
// is absent, and so is all below it.
type setting struct{ value *record.Value }

// settings parses a file. One that cannot be read says nothing, and the tree decides.
func (t *tree) settings(path content.Path) setting {
	data := t.read(path)
	if data == nil {
		return setting{}
	}
	parsed, err := record.Parse(path, data, t.limits)
	if err != nil {
		return setting{}
	}
	return setting{parsed.Root}
}

func (s setting) present() bool { return s.value != nil }

// get follows keys in any letter case, as Hugo does.
func (s setting) get(keys ...string) setting {
	for _, key := range keys {
		var next setting
		for _, entry := range s.entries() {
			if strings.EqualFold(entry.key, key) {
				next = entry.setting
			}
		}
		s = next
	}
	return s
}

// text returns a scalar as it is written, or "".
func (s setting) text() string {
	if s.value == nil || s.value.IsCollection() || s.value.Kind == record.Null {
		return ""
	}
	return s.value.Text
}

func (s setting) lang() content.Lang { return content.Lang(s.text()) }

type entry struct {
	key string
	setting
}

func (s setting) entries() []entry {
	if s.value == nil {
		return nil
	}
	var entries []entry
	for _, pair := range s.value.Pairs {
		entries = append(entries, entry{pair.Key, setting{pair.Value}})
	}
	return entries
}

// items returns a list's items. Any other value is a list of one.
func (s setting) items() []setting {
	if s.value == nil {
		return nil
	}
	if s.value.Kind != record.List {
		return []setting{s}
	}
	var items []setting
	for _, item := range s.value.Items {
		items = append(items, setting{item})
	}
	return items
}

// languages reads the tags that are a map's keys, a list's items, or a field of each item.
func (s setting) languages() []content.Lang {
	var langs []content.Lang
	for _, entry := range s.entries() {
		langs = append(langs, content.Lang(entry.key))
	}
	if len(langs) > 0 {
		return langs
	}
	for _, item := range s.items() {
		langs = append(langs, item.lang(), item.get("locale").lang(), item.get("code").lang())
	}
	return langs
}

// script returns the text of settings that are a program, less its comment lines.
func (t *tree) script(path content.Path) string {
	var text strings.Builder
	for line := range strings.Lines(string(t.read(path))) {
		start := strings.TrimSpace(line)
		if !strings.HasPrefix(start, "//") && !strings.HasPrefix(start, "*") {
			text.WriteString(line)
		}
	}
	return text.String()
}

// literals returns the quoted texts that follow the pattern before in a script.
func literals(script, before string) []string {
	pattern := regexp.MustCompile(before + "\\s*['\"`]([^'\"`\\n]*)['\"`]")
	var found []string
	for _, match := range pattern.FindAllStringSubmatch(script, -1) {
		found = append(found, match[1])
	}
	return found
}

// literal returns the first of literals, or "".
func literal(script, before string) string {
	if found := literals(script, before); len(found) > 0 {
		return found[0]
	}
	return ""
}

// property is the pattern for a property or a variable that is being given a value.
func property(name string) string { return `\b` + name + `['"]?\s*[:=]` }

// listedLanguages returns the texts in a script's list of locales, as in locales: ['en', 'de'].
func listedLanguages(script string) []content.Lang {
	list := regexp.MustCompile(property("locales") + `\s*\[([^\]{}]*)\]`).FindStringSubmatch(script)
	if list == nil {
		return nil
	}
	var langs []content.Lang
	for _, tag := range literals(list[1], "") {
		langs = append(langs, content.Lang(tag))
	}
	return langs
}
