package review

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

var pictures = []string{".avif", ".bmp", ".gif", ".ico", ".jpeg", ".jpg", ".png", ".svg", ".webp"}

// A filePair links to the two versions of a picture, or of a file that is not text.
type filePair struct {
	Picture  bool
	Name     string
	Old, New string
}

// A fileRef names a file's bytes. With a Hash, it names those bytes or nothing.
type fileRef struct {
	Path      workspace.Path
	Workspace workspace.Name
	Version   workspace.Version
	Hash      string
}

// filesOf returns nil for a change that its text shows well enough.
func (v Visit) filesOf(d workspace.ChangeDiff, old, now fileRef) *filePair {
	pair := &filePair{Picture: slices.Contains(pictures, strings.ToLower(d.Path.Ext())), Name: d.Path.Name()}
	isText := !pair.Picture && !d.Binary
	if isText || d.Old.Hash == d.New.Hash {
		return nil
	}
	// A deleted file is read from history, which a preview does not open.
	deletedInPreview := v.Preview != "" && d.New.IsZero()
	if !d.Old.IsZero() && !deletedInPreview {
		pair.Old = v.fileLink(old)
	}
	if !d.New.IsZero() {
		pair.New = v.fileLink(now)
	}
	return pair
}

// modeChange says what kind of file a change makes, if that is worth a warning.
func modeChange(d workspace.ChangeDiff) string {
	switch mode := d.New.Mode; {
	case d.New.IsZero():
		return ""
	case !mode.IsFile():
		return "It is a link, and its text is what it points to."
	case mode == cmp.Or(d.Old.Mode, repo.Regular):
		return ""
	case mode == repo.Regular:
		return "It becomes an ordinary file."
	default:
		return "It becomes an executable file."
	}
}

func (v Visit) fileLink(f fileRef) string {
	return v.link(FilePath, url.Values{
		"record": {string(pathSelector(f.Path))}, "workspace": {string(f.Workspace)}, "version": {string(f.Version)}, "hash": {f.Hash},
	})
}

// File returns the file that a page links to, for the server to send so that it cannot run.
func File(v Visit) (workspace.ShowResult, error) {
	scope := workspace.Scope{Workspace: workspace.Name(v.query("workspace"))}
	if v.query("picture") != "" {
		return findPicture(v, scope)
	}
	shown, err := ask(v, workspace.Show{Scope: scope, Record: workspace.Selector(v.query("record")), Version: workspace.Version(v.query("version"))})
	if hash := v.query("hash"); err == nil && hash != "" && hash != shown.File.Hash.String() {
		return shown, stalePage()
	}
	return shown, err
}
