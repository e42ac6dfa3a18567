package inspect

import (
	"iter"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/repo"
)

// An item is what a listing has at one position.
type item struct {
	Entry
	// record is the file whose fields it has: itself, or a page's own record. It may be "".
	record content.Path
}

// A languageView turns the listing of a folder into that of one language. A translation
// takes its original's position, so the order is the same in every language and layout.
type languageView struct {
	w         *txn.Workspace
	code      content.Lang
	isDefault bool
	fallback  bool
	recursive bool
	// folder is in the default language. counterpart is its copy in the language's own folder, or "".
	folder, counterpart content.Path
}

func newLanguageView(w *txn.Workspace, folder content.Path, code content.Lang, r ListRequest) languageView {
	names := w.Live.Policy.Names
	v := languageView{
		w:         w,
		code:      code,
		isDefault: code == names.Languages()[0],
		fallback:  r.Fallback,
		recursive: r.Recursive,
		folder:    names.OriginalPlace(folder),
	}
	if file := w.Work.Entry(folder); file != nil && w.Work.Has(file.Original) {
		v.folder = file.Original
	}
	v.counterpart = v.counterpartOf(v.folder)
	if names.LanguageOf(folder) == code && folder != v.folder {
		v.counterpart = folder
	}
	return v
}

// counterpartOf returns where the language's own folder has a copy of a folder, or "".
func (v languageView) counterpartOf(folder content.Path) content.Path {
	for _, branch := range v.w.Work.Branches(folder) {
		if branch.Lang == v.code {
			return branch.ToTranslation(folder)
		}
	}
	return ""
}

// positions yields what the folder and its counterpart have after a position.
func (v languageView) positions(after content.Path) iter.Seq2[content.Path, repo.File] {
	own := listing(v.w, v.folder, v.recursive, after)
	walkedAnyway := v.recursive && v.counterpart.Within(v.folder)
	if v.counterpart == "" || walkedAnyway {
		return own
	}
	return interleave(own, listing(v.w, v.counterpart, v.recursive, after))
}

// interleave joins two listings that have no position in common, in order.
func interleave(a, b iter.Seq2[content.Path, repo.File]) iter.Seq2[content.Path, repo.File] {
	return func(yield func(content.Path, repo.File) bool) {
		next, stop := iter.Pull2(b)
		defer stop()
		waiting, waitingFile, more := next()
		for position, file := range a {
			for ; more && waiting < position; waiting, waitingFile, more = next() {
				if !yield(waiting, waitingFile) {
					return
				}
			}
			if !yield(position, file) {
				return
			}
		}
		for more && yield(waiting, waitingFile) {
			waiting, waitingFile, more = next()
		}
	}
}

// translate returns what stands for an item in the language, if anything does.
func (v languageView) translate(it item) (translated item, listed bool) {
	names := v.w.Live.Policy.Names
	switch own := names.LanguageOf(it.Path); {
	case own == v.code:
		return it, v.isDefault || !v.listsOriginalOf(it)
	case own != names.Languages()[0]:
		return it, false
	case it.Kind == AssetEntry:
		return it, true
	case it.Kind == PageEntry:
		return v.translatePage(it), true
	}
	if translation, found := v.translationOf(it.Path); found {
		return translation, true
	}
	return it, v.fallback
}

// listsOriginalOf reports whether a translation, or a page in a language folder, is listed at its original's position.
func (v languageView) listsOriginalOf(it item) bool {
	w := v.w
	switch it.Kind {
	case PageEntry:
		original := w.Live.Policy.Names.OriginalPlace(it.Path)
		if original == v.folder {
			return true
		}
		return v.reaches(original) && lookup.Knows(w, original)
	case RecordEntry:
		original := w.Work.Original(it.Path)
		if !v.reaches(original) || !w.Work.Has(original) {
			return false
		}
		// A second translation into the same language is a fault, but it is still listed.
		there, shown := itemAt(w, original, w.Work.File(original))
		return shown && there.Kind == RecordEntry && w.Work.InLanguage(original, v.code) == it.Path
	}
	return false
}

func (v languageView) reaches(path content.Path) bool {
	if v.recursive {
		return path.Within(v.folder)
	}
	return path == v.folder || path.Dir() == v.folder
}

// translationOf takes one that the user may not read for missing, so that a listing does not give it away.
func (v languageView) translationOf(original content.Path) (translation item, found bool) {
	path := v.w.Work.InLanguage(original, v.code)
	if !v.w.Work.Has(path) || v.w.Work.IsFolder(path) {
		return item{}, false
	}
	translation, shown := itemAt(v.w, path, v.w.Work.File(path))
	return translation, shown && translation.Kind == RecordEntry
}

// translatePage keeps a page that has no translation, since what lies in it may have one.
func (v languageView) translatePage(page item) item {
	folder := page.Path
	counterpart := v.counterpartOf(folder)
	if counterpart != "" && lookup.Knows(v.w, counterpart) {
		folder = counterpart
	}
	if page.record != "" {
		if translation, found := v.translationOf(page.record); found {
			page = translation
		} else if !v.fallback {
			page.record = ""
		}
	}
	page.Path = folder
	page.Kind = PageEntry
	return page
}
