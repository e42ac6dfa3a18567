package workspace

import (
	"context"
	"encoding/json"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/engine/detect"
	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/repo"
)

// Can asks whether a user holds a right on a record. A no is also returned as a problem.
type Can struct {
	Scope
	// User may be "anonymous".
	User   User      `json:"user"`
	Right  acl.Right `json:"right"`
	Record Selector  `json:"record"`
}

// A CanResult is the answer, and the grant or rule that decides it.
type CanResult struct {
	Report
	Allowed bool   `json:"allowed"`
	Reason  string `json:"reason"`
}

// Run answers the question.
func (r Can) Run(ctx context.Context, s Session) (CanResult, error) {
	result, err := inspect.Can(ctx, s.engine, inspect.CanRequest(r))
	return CanResult(result), err
}

// Check looks for faults in all of live or, with a workspace, in what live would be with its drafts.
type Check struct {
	Scope
	// Suggest asks for a proposal for the policy instead. It needs the right to read everything.
	Suggest bool `json:"suggest,omitempty"`
}

// A CheckResult says how much was checked. The faults are the request's error.
type CheckResult struct {
	Report
	Records int `json:"records"`
	// Root is where the content lies in a Git checkout. Paths are from there.
	Root       Path        `json:"root,omitempty"`
	Suggestion *Suggestion `json:"suggestion,omitempty"`
}

// A Suggestion is what the policy could say about a site's files, going by how they are laid out.
type Suggestion = detect.Suggestion

// Run checks the content.
func (r Check) Run(ctx context.Context, s Session) (CheckResult, error) {
	result, err := inspect.Check(ctx, s.engine, inspect.CheckRequest(r))
	return CheckResult(result), err
}

// SuggestForCheckout is [Check] with Suggest, for a plain folder or a Git checkout that is in no site.
func SuggestForCheckout(ctx context.Context, dir string) (CheckResult, error) {
	result, err := inspect.SuggestForCheckout(ctx, dir)
	return CheckResult(result), err
}

// List lists what the user may read in a folder, in Git's order.
type List struct {
	Scope
	// Folder defaults to the scope's Dir.
	Folder Selector `json:"folder,omitempty"`
	// Recursive lists every file under the folder, instead of its files and pages.
	Recursive bool `json:"recursive,omitempty"`
	// After continues a listing from its Next. Limit 0 means no limit.
	After Path `json:"after,omitempty"`
	Limit int  `json:"limit,omitempty"`
	// Type lists only the records of that type.
	Type TypeName `json:"type,omitempty"`
	// Fields names the values that each record's entry is to have.
	Fields FieldList `json:"fields,omitempty"`
	// Fallback lists the original of each record that has no translation into the scope's Lang.
	Fallback bool `json:"fallback,omitempty"`
}

// A FieldList is fields with commas between them: title,seo.title.
type FieldList = request.FieldList

// FieldValues are the values of some of a record's fields, as JSON.
type FieldValues = inspect.FieldValues

// Lookup finds records by the value of a unique field.
type Lookup struct {
	Scope
	// Type may be left out.
	Type  TypeName `json:"type,omitempty"`
	Field Field    `json:"field"`
	Value string   `json:"value"`
}

// A ListResult is one page of a listing.
type ListResult struct {
	Report
	Entries []Entry `json:"entries"`
	// Next is "" if that was all, and otherwise the After for the rest.
	Next Path `json:"next,omitempty"`
}

// An EntryKind is "page", "record" or "asset".
type EntryKind = inspect.EntryKind

// The kinds of entry.
const (
	PageEntry   EntryKind = inspect.PageEntry
	RecordEntry EntryKind = inspect.RecordEntry
	AssetEntry  EntryKind = inspect.AssetEntry
)

// An Entry is one line of a listing: a Path and its Kind, and for a record its
// ID, Lang, Type, Status and the Fields that were asked for.
// [inspect.Entry] declares its fields.
type Entry = inspect.Entry

// Run lists the folder.
func (r List) Run(ctx context.Context, s Session) (ListResult, error) {
	result, err := inspect.List(ctx, s.engine, inspect.ListRequest(r))
	return ListResult(result), err
}

// Run finds the records.
func (r Lookup) Run(ctx context.Context, s Session) (ListResult, error) {
	result, err := inspect.Lookup(ctx, s.engine, inspect.LookupRequest(r))
	return ListResult(result), err
}

// Show reads one record or asset.
type Show struct {
	Scope
	Record  Selector `json:"record"`
	Version Version  `json:"version,omitempty"`
	// Field narrows Content and Fields to one field's value.
	Field Field `json:"field,omitempty"`
}

// A ShowResult is one version of a file.
type ShowResult struct {
	Report
	ID     ID        `json:"id"`
	Lang   Lang      `json:"lang,omitempty"`
	Path   Path      `json:"path"`
	Type   TypeName  `json:"type,omitempty"`
	Status Status    `json:"status"`
	File   repo.File `json:"file"`
	// Content is the file's exact bytes.
	Content []byte `json:"content"`
	// Fields is the record's value. It is null for an asset or a broken record.
	Fields json.RawMessage `json:"fields"`
	Body   string          `json:"body,omitempty"`
	// ReadOnly lists the fields that a publish from this workspace would not change.
	ReadOnly []Field `json:"read_only,omitempty"`
}

// Run reads the file.
func (r Show) Run(ctx context.Context, s Session) (ShowResult, error) {
	result, err := inspect.Show(ctx, s.engine, inspect.ShowRequest(r))
	return ShowResult(result), err
}

// CheckCheckout checks content that is in no site: an ordinary Git checkout, or
// a plain folder. With a base revision it judges what merging the checkout into
// that would give, and the faults that the base has already are only warnings.
func CheckCheckout(ctx context.Context, dir, base string) (CheckResult, error) {
	result, err := inspect.CheckCheckout(ctx, dir, base)
	return CheckResult(result), err
}
