package terminal

import (
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/workspace"
)

// Translations prints a line for each that is missing, and for each that is out of date its original's edits too.
func Translations(t *Terminal, r workspace.TranslationsResult) {
	if len(r.Translations) == 0 {
		t.Line("nothing to translate")
		return
	}
	var missing []row
	for _, tr := range r.Translations {
		if tr.State == workspace.TranslationMissing {
			missing = append(missing, row{{text: string(tr.Lang)}, {red, "missing"}, {text: string(tr.Original)}, {faint, string(tr.Status)}})
		}
	}
	t.table("", missing)

	for _, tr := range r.Translations {
		if tr.State != workspace.TranslationOutdated {
			continue
		}
		t.table("", []row{{{text: string(tr.Lang)}, {yellow, "out of date"}, {text: string(tr.Path)}, {faint, string(tr.Status)}}})
		t.out.line(faint.of("  %s has changed since %s", tr.Original, when.Format(tr.Since.Local())))
		for _, e := range tr.Edits {
			t.fieldEdit(e)
		}
	}
}
