package index

import (
	"bytes"
	"strings"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/repo"
)

// describe reads a file, and returns its entry and, for a sound record, its
// fields. The entry is never nil. Goroutines may call it at the same time.
func (r *reader) describe(path content.Path, file repo.File) (*Entry, *record.Value, error) {
	e := r.assetEntry(path, file)
	if !r.mayBeRecord(path, file) {
		return e, nil, nil
	}
	data, err := r.objects.Blob(file.Hash)
	if err != nil {
		return e, nil, err
	}
	names := r.policy.Names
	if !names.IsRecord(path, data) {
		return e, nil, nil
	}
	e.markRecord(names)
	parsed, err := record.Parse(path, data, r.limits)
	if err != nil {
		e.markBroken(problem.From(err), mentionsAccess(data))
		return e, nil, nil
	}
	e.Warnings = parsed.Warnings
	if parsed.HoldsFields() {
		e.readID(parsed.Root)
		e.readAccess(parsed.Root)
	}
	e.readUniques(parsed.Root)
	e.readReferences(parsed.Root)
	e.readLinks(parsed.Root)
	return e, parsed.Root, nil
}

// describeWithinLimits is describe, but leaves unread a file that no limit
// allows. A push's files are described before it is refused, and can be larger
// than the memory.
func (r *reader) describeWithinLimits(path content.Path, file repo.File) (*Entry, *record.Value, error) {
	if !r.mayBeRecord(path, file) {
		return r.assetEntry(path, file), nil, nil
	}
	size, err := r.objects.Size(file.Hash)
	if err != nil || size <= max(r.limits.Record, r.limits.Asset) {
		return r.describe(path, file) // which meets the error again, and reports it
	}
	tooLarge := naming.RecordLimit(r.limits).TooLarge(path).Try("split it, or raise limits.record in server.yaml")
	e := r.assetEntry(path, file)
	e.markRecord(r.policy.Names)
	e.markBroken(problem.List{tooLarge}, true)
	return e, nil, nil
}

func (r *reader) mayBeRecord(path content.Path, file repo.File) bool {
	return file.Mode.IsFile() && r.policy.Names.MayBeRecord(path)
}

// assetEntry returns what is known of a file without reading it.
func (r *reader) assetEntry(path content.Path, file repo.File) *Entry {
	e := &Entry{Path: path, File: file, Type: r.policy.TypeOf(path), Original: path, ID: content.ID(path)}
	// Markdown can be a translation even if it has no front matter. A link cannot.
	if file.Mode.IsFile() {
		e.Original, e.Lang = r.policy.Names.Split(path)
	}
	return e
}

// markRecord fills in what a record's path says of it.
func (e *Entry) markRecord(names *naming.Scheme) {
	e.Record = true
	e.Page = names.IsMainPageRecord(e.Path)
	e.HoldsAccess = e.Page
	if names.HasContentKey() {
		e.HoldsAccess = names.IsPageRecord(e.Path)
	}
	e.ID = names.PathID(e.Original)
}

// markBroken records why a record cannot be read. If it may hold permissions it
// closes its page, since those may have been meant to.
func (e *Entry) markBroken(faults problem.List, mayHoldAccess bool) {
	e.Broken = true
	e.Faults = faults
	if e.HoldsAccess && mayHoldAccess {
		e.Access = &acl.Access{Isolated: true, File: e.Path}
	}
}

// mentionsAccess looks for _access in a file that cannot be parsed. Dropping
// the zero bytes finds it in UTF-16 too.
func mentionsAccess(data []byte) bool {
	return bytes.Contains(bytes.ReplaceAll(data, []byte{0}, nil), []byte(policy.AccessField))
}

func (e *Entry) readID(root *record.Value) {
	if e.Type.ID == nil {
		return
	}
	id := root.At(e.Type.ID)
	if id == nil || id.Kind == record.Null {
		e.CanHoldID = true
		e.WantsID = e.Type.WritesID
		return
	}
	// A map or a list is content: id is also the code for Indonesian.
	if id.Kind == record.List || id.Kind == record.Map {
		return
	}
	e.CanHoldID = true
	if id.Text != "" {
		e.ID = content.ID(id.Text)
		e.IDWritten = true
		e.IDLine = id.Line
	}
}

func (e *Entry) readAccess(root *record.Value) {
	if key := policy.MisspeltAccess(root); key != "" {
		e.Warnings.Add(problem.New(problem.Invalid, "this is an ordinary field, and sets no permissions").
			At(e.Path).In(record.Key(key).String(), root.Get(key).Line).Try("did you mean %s?", policy.AccessField))
	}
	field := root.Get(policy.AccessField)
	if e.HoldsAccess {
		access, faults := policy.ParseAccess(e.Path, field)
		e.Access = access
		e.Faults.Add(faults...)
		return
	}
	// A translation often starts as a copy of its original, so it gets no warning.
	if field != nil && e.Lang == "" {
		e.Warnings.Add(problem.New(problem.Invalid, "this has no effect: only a page's own record carries permissions").
			At(e.Path).In(policy.AccessField, field.Line).
			Try("move the record into a folder of its own, as its index, or grant by path in stet.yaml"))
	}
}

func (e *Entry) readUniques(root *record.Value) {
	for _, rule := range e.Type.Unique {
		for _, found := range root.Collect(rule.Field) {
			if strings.TrimSpace(found.Value.Text) == "" {
				continue
			}
			u := newUnique(rule, e.Type.Name, e.Path.Dir(), e.Lang, found.Value.Text)
			u.Field = found.Field
			u.Line = found.Value.Line
			e.Uniques = append(e.Uniques, u)
		}
	}
}

func (e *Entry) readReferences(root *record.Value) {
	for _, field := range e.Type.References {
		for _, found := range root.Collect(field) {
			if found.Value.Text != "" {
				e.References = append(e.References, Reference{Field: found.Field, Line: found.Value.Line, ID: content.ID(found.Value.Text)})
			}
		}
	}
}
