// Package mergefile merges three files on disk, outside any site.
package mergefile

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/bounded"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/naming"
)

// Files names three versions of one file.
type Files struct {
	Name               string // the file's real path, if the versions are temporary copies
	Ours, Base, Theirs string
	Limits             content.Limits
}

// A Result is the merged file, with markers wherever it conflicts.
type Result struct {
	Content []byte `json:"content"`
	faults  problem.List
}

// Err lists the conflicts, or says why the result is not a valid record.
func (r Result) Err() error { return r.faults.Err() }

// A Reader returns a file's content, or bounded.ErrTooLong.
type Reader func(name string, limit int64) ([]byte, error)

// Merge reads the three files and merges them. It writes nothing.
func (f Files) Merge(read Reader) (Result, error) {
	var sides record.Sides
	var err error
	if sides.Base, err = f.read(read, f.Base); err != nil {
		return Result{}, err
	}
	if sides.Ours, err = f.read(read, f.Ours); err != nil {
		return Result{}, err
	}
	if sides.Theirs, err = f.read(read, f.Theirs); err != nil {
		return Result{}, err
	}
	path := f.mergePath(sides)
	merged := record.Merge(path, sides, f.Limits)
	if len(merged.Conflicts) == 0 {
		return Result{Content: merged.Data, faults: f.syntaxFaults(path, merged.Data, sides.Base)}, nil
	}
	result := Result{Content: record.Markers(path, sides, f.Limits, "ours", "theirs")}
	for _, c := range merged.Conflicts {
		result.faults.Add(f.conflict(c))
	}
	return result, nil
}

// scheme is the default one, since the files need not belong to any site.
var scheme = naming.Default()

// read refuses a version that is too large.
func (f Files) read(read Reader, name string) ([]byte, error) {
	path := f.pathWithFormat()
	limit := scheme.SizeLimit(path, f.Limits)
	// Markdown without front matter is an asset, which may be larger than a record.
	readUpTo := limit.Bytes
	if scheme.HasBody(path) {
		readUpTo = max(limit.Bytes, f.Limits.Asset)
	}
	data, err := read(name, readUpTo)
	oversizedRecord := int64(len(data)) > limit.Bytes && scheme.IsRecord(path, data)
	if oversizedRecord || errors.Is(err, bounded.ErrTooLong) {
		return nil, problem.New(problem.Invalid, "a version is past the %s limit of %d bytes, so nothing was merged", limit.Name, limit.Bytes).
			At(f.displayPath()).Try("merge it by line with git merge-file, or add -C SITE to use the limits in that site's server.yaml")
	}
	return data, err
}

// syntaxFaults reports a record that is invalid because a side was. A duplicate
// key that the base had already is no fault of this merge.
func (f Files) syntaxFaults(path content.Path, data, base []byte) problem.List {
	if !scheme.HasFields(path, data) {
		return nil
	}
	_, err := record.Parse(path, data, f.Limits)
	if err == nil {
		return nil
	}
	note := " (so the file was merged by line)"
	if keys := record.DuplicateKeys(path, data, f.Limits); keys != nil {
		old := record.DuplicateKeys(path, base, f.Limits)
		if !slices.ContainsFunc(keys, func(key string) bool { return !slices.Contains(old, key) }) {
			return nil
		}
		note = ""
	}
	faults := problem.From(err)
	for i := range faults {
		faults[i].Path = f.displayPath()
		faults[i].Message += note
	}
	return faults
}

// displayPath is what messages call the file.
func (f Files) displayPath() content.Path {
	return content.Path(filepath.ToSlash(cmp.Or(f.Name, f.Ours)))
}

// otherExtensions mark files that merge, and are checked, as YAML or Markdown.
var otherExtensions = map[string]content.Path{".cff": ".yaml", ".markdown": ".md", ".mdx": ".md"}

// pathWithFormat returns a name whose extension says to merge by field, or "".
func (f Files) pathWithFormat() content.Path {
	names := []string{f.Ours, f.Base, f.Theirs}
	if f.Name != "" {
		names = []string{f.Name}
	}
	for _, name := range names {
		path := content.Path(filepath.ToSlash(name))
		path += otherExtensions[strings.ToLower(path.Ext())]
		if _, known := record.FormatOf(path); known {
			return path
		}
	}
	return ""
}

// mergePath returns a name whose extension says how to merge. Git's temporary
// copies have none, and then the content decides.
func (f Files) mergePath(s record.Sides) content.Path {
	if path := f.pathWithFormat(); path != "" {
		return path
	}
	shown := f.displayPath()
	// In a name like .merge_file_a1b2c3, the dot starts no extension.
	hasExtension := shown.Ext() != "" && shown.Ext() != shown.Name()
	if f.Name != "" || hasExtension {
		return shown
	}
	// JSON comes first, since it is YAML too.
	for _, ext := range []content.Path{".json", ".yaml", ".md", ".toml"} {
		path := shown + ext
		if f.holdsFields(path, s.Ours) && f.holdsFields(path, s.Theirs) {
			return path
		}
	}
	return shown
}

func (f Files) holdsFields(path content.Path, data []byte) bool {
	r, err := record.Parse(path, data, f.Limits)
	return err == nil && r.Documents == 1 && len(r.Root.Pairs)+len(r.Root.Items) > 0
}

func (f Files) conflict(c record.Conflict) problem.Problem {
	p := problem.New(problem.Conflict, "both sides changed it: base %s, ours %s, theirs %s", c.Base.Brief(), c.Ours.Brief(), c.Theirs.Brief())
	hint := "keep the lines that you want between <<<<<<< and >>>>>>>, and delete the markers"
	if c.Field == "" {
		p = problem.New(problem.Conflict, "both sides changed this file in ways that do not merge")
		if c.Ours == nil || c.Theirs == nil {
			hint = "it is not text, so it stays as ours: keep that, or copy theirs over it"
		}
	}
	return p.At(f.displayPath()).In(c.Field, c.Line).Try("%s", hint)
}

// Save replaces Ours with the result in one step, and keeps its permissions.
func (f Files) Save(r Result) error {
	target, err := filepath.EvalSymlinks(f.Ours)
	var info os.FileInfo
	if err == nil {
		info, err = os.Stat(target)
	}
	if err != nil || !info.Mode().IsRegular() {
		return problem.New(problem.Usage, "it is not a file that the result can be written to").
			At(content.Path(f.Ours)).Try("add -p to print the result")
	}
	return disk.WriteFile(target, r.Content, info.Mode().Perm())
}
