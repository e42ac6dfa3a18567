package index

import (
	"bytes"
	"strings"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/repo"
)

// An Entry is what one file says of itself, at its path and under one policy.
type Entry struct {
	Path     content.Path
	File     repo.File
	Type     *policy.Type
	Lang     content.Lang
	Original content.Path // Path, unless this is a translation
	Record   bool
	Page     bool // it is its folder's own record, in the default language
	Broken   bool // it is a record that cannot be parsed

	// ID is the one the file holds, or else the one its path gives it.
	// View.ID settles clashes and gives a translation its original's.
	ID      content.ID
	Written bool // the file holds ID
	HoldsID bool // the file could hold an ID
	IDLine  int

	Uniques    []Unique
	References []Reference
	Access     *acl.Access
	Faults     problem.List
	Warnings   problem.List

	root *record.Value // dropped when many entries are read at once
}

// A Unique is one value of a unique field.
type Unique struct {
	Field record.Field
	Line  int
	Text  string
	Slot  Slot
	// exact is set if the slot ignores case only for another type's sake.
	exact string
}

// A Slot is what two unique values share when they collide.
type Slot string

// A Reference is an ID that a record refers to.
type Reference struct {
	Field record.Field
	Line  int
	ID    content.ID
}

// rootID is the ID of the root page's record, whose folder has no name.
const rootID content.ID = "/"

func describe(objects repo.Reader, p *policy.Policy, limits content.Limits, path content.Path, file repo.File) (*Entry, error) {
	e := &Entry{Path: path, File: file, Type: p.TypeOf(path), Original: path, ID: content.ID(path)}
	if !path.MayBeRecord() || !file.Mode.IsFile() {
		return e, nil
	}
	e.Original, e.Lang = p.Split(path)
	data, err := objects.Blob(file.Hash)
	if err != nil || !record.IsRecord(path, data) {
		return e, err
	}
	e.Record, e.Page = true, e.Lang == "" && p.IsPageRecord(path)
	e.ID = PathID(p, e.Original)
	parsed, err := record.Parse(path, data, limits)
	if err != nil {
		e.Broken, e.Faults = true, problem.From(err)
		if e.Page && bytes.Contains(bytes.ReplaceAll(data, []byte{0}, nil), []byte(policy.AccessField)) {
			// Permissions that cannot be read must not open the page.
			e.Access = &acl.Access{Isolated: true, File: path}
		}
		return e, nil
	}
	e.root, e.Warnings = parsed.Root, parsed.Warnings
	if parsed.HoldsFields() {
		e.readID()
		e.readAccess()
	}
	e.readUniques()
	e.readReferences()
	return e, nil
}

// PathID returns the ID that a record at path has when it holds none.
func PathID(p *policy.Policy, path content.Path) content.ID {
	switch {
	case !p.IsPageRecord(path):
		return content.ID(strings.TrimSuffix(string(path), path.Ext()))
	case path.Dir() == "":
		return rootID
	}
	return content.ID(path.Dir())
}

func (e *Entry) readID() {
	if e.HoldsID = e.Type.ID != nil; !e.HoldsID {
		return
	}
	switch id := e.root.At(e.Type.ID); {
	case id == nil || id.Kind == record.Null:
	case id.Kind == record.List || id.Kind == record.Map:
		e.Faults.Add(problem.New(problem.Invalid, "an ID must be one value, not a list or a map").
			At(e.Path).In(e.Type.ID.String(), id.Line).
			Try("write the ID as text, or name another field as this type's id in stet.yaml"))
	case id.Text != "":
		e.ID, e.Written, e.IDLine = content.ID(id.Text), true, id.Line
	}
}

func (e *Entry) readAccess() {
	if e.Page {
		var faults problem.List
		e.Access, faults = policy.ParseAccess(e.Path, e.root.Get(policy.AccessField))
		e.Faults.Add(faults...)
	} else if access := e.root.Get(policy.AccessField); access != nil && e.Lang == "" {
		e.Warnings.Add(problem.New(problem.Invalid, "this has no effect: only a page's own record carries permissions").
			At(e.Path).In(policy.AccessField, access.Line).Try("move the record into a folder of its own, as its index, or grant by path in stet.yaml"))
	}
}

func (e *Entry) readUniques() {
	for _, rule := range e.Type.Unique {
		for _, found := range e.root.Collect(rule.Field) {
			if strings.TrimSpace(found.Value.Text) == "" {
				continue
			}
			e.Uniques = append(e.Uniques, Unique{
				Field: found.Field, Line: found.Value.Line, Text: found.Value.Text,
				Slot: slot(rule, e.Type.Name, e.Path.Dir(), e.Lang, found.Value.Text), exact: exact(rule, found.Value.Text),
			})
		}
	}
}

func slot(rule policy.Unique, of content.TypeName, folder content.Path, lang content.Lang, text string) Slot {
	rule.IgnoreCase = rule.IgnoreCase || rule.ComparedIgnoringCase
	scope := "site"
	switch rule.Within {
	case policy.WithinType:
		scope = "type " + string(of)
	case policy.WithinFolder:
		scope = "folder " + string(folder)
	}
	return Slot(strings.Join([]string{scope, string(lang), rule.Field.String(), rule.Normalize(text)}, "\x01"))
}

func exact(rule policy.Unique, text string) string {
	if !rule.ComparedIgnoringCase {
		return ""
	}
	return rule.Normalize(text)
}

func (e *Entry) readReferences() {
	for _, field := range e.Type.References {
		for _, found := range e.root.Collect(field) {
			if found.Value.Text != "" {
				e.References = append(e.References, Reference{Field: found.Field, Line: found.Value.Line, ID: content.ID(found.Value.Text)})
			}
		}
	}
}
