// Package mergefile merges three files on disk, outside any site.
package mergefile

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/stet-content/stet/internal/base/bounded"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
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
	var versions [3][]byte
	for i, name := range []string{f.Base, f.Ours, f.Theirs} {
		var err error
		if versions[i], err = f.read(read, name); err != nil {
			return Result{}, err
		}
	}
	sides := record.Sides{Base: versions[0], Ours: versions[1], Theirs: versions[2]}
	path := f.path(sides)
	merged := record.Merge(path, sides, f.Limits)
	if len(merged.Conflicts) == 0 {
		return Result{merged.Data, f.syntaxFaults(path, merged.Data)}, nil
	}
	result := Result{Content: record.Markers(path, sides, f.Limits, "ours", "theirs")}
	for _, c := range merged.Conflicts {
		result.faults.Add(f.conflict(c))
	}
	return result, nil
}

// read refuses a version that is too large. Markdown is a record only if it has front matter.
func (f Files) read(read Reader, name string) ([]byte, error) {
	path := f.named()
	limit, kind := f.Limits.Size(path)
	most := limit
	if path.IsMarkdown() {
		most = max(limit, f.Limits.Asset)
	}
	data, err := read(name, most)
	if errors.Is(err, bounded.ErrTooLong) || int64(len(data)) > limit && record.IsRecord(path, data) {
		return nil, problem.New(problem.Invalid, "a version is past the %s limit of %d bytes, so nothing was merged", kind, limit).
			At(f.shown()).Try("merge it by line with git merge-file, or add -C SITE to use the limits in that site's server.yaml")
	}
	return data, err
}

// syntaxFaults reports a record that is invalid because a side was.
func (f Files) syntaxFaults(path content.Path, data []byte) problem.List {
	if !path.IsYAML() && !record.IsRecord(path, data) {
		return nil
	}
	_, err := record.Parse(path, data, f.Limits)
	faults := problem.From(err)
	for i := range faults {
		faults[i].Path = f.shown()
		faults[i].Message += " (so the file was merged by line)"
	}
	return faults
}

func (f Files) shown() content.Path { return content.Path(filepath.ToSlash(cmp.Or(f.Name, f.Ours))) }

// otherExtensions mark files that are YAML or Markdown, though no records in a site.
var otherExtensions = map[string]content.Path{".cff": ".yaml", ".markdown": ".md", ".mdx": ".md"}

// named returns a name whose extension says to merge by field, or "".
func (f Files) named() content.Path {
	names := []string{f.Ours, f.Base, f.Theirs}
	if f.Name != "" {
		names = []string{f.Name}
	}
	for _, name := range names {
		path := content.Path(filepath.ToSlash(name))
		if path += otherExtensions[strings.ToLower(path.Ext())]; path.IsYAML() || path.IsMarkdown() {
			return path
		}
	}
	return ""
}

// path returns a name whose extension says how to merge. Git's temporary
// copies have none, and then the content decides.
func (f Files) path(s record.Sides) content.Path {
	if path := f.named(); path != "" {
		return path
	}
	shown := f.shown()
	if ext := shown.Ext(); f.Name != "" || ext != "" && ext != shown.Name() {
		return shown
	}
	for _, path := range []content.Path{shown + ".yaml", shown + ".md"} {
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
	}
	if c.Field == "" && (c.Ours == nil || c.Theirs == nil) {
		hint = "it is not text, so it stays as ours: keep that, or copy theirs over it"
	}
	return p.At(f.shown()).In(c.Field, c.Line).Try("%s", hint)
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
