package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/versions"
	"github.com/stet-content/stet/internal/store/ledger"
)

// Log lists the site's publishes or one record's versions, newest first, a page at a time.
type Log struct {
	Scope
	// Record asks for a record's versions. It may be deleted, or be named by a path that it once had.
	Record Selector `json:"record,omitempty"`
	// Commit asks for one publish, with all of its changes.
	Commit Revision `json:"commit,omitempty"`
	// After is the Next of the page before.
	After Cursor `json:"after,omitempty"`
	// Limit is the size of a page: 100 unless given, and at most 10,000.
	Limit int `json:"limit,omitempty"`
	// Saves asks for what the workspace has saved of Record, in place of its versions.
	Saves bool `json:"saves,omitempty"`
}

// A LogResult has Publishes for the site, or else the rest for a record.
type LogResult struct {
	Report
	Publishes []LogPublish `json:"publishes"`

	ID       ID           `json:"id,omitempty"`
	Lang     Lang         `json:"lang,omitempty"`
	Path     Path         `json:"path,omitempty"`
	Versions []LogVersion `json:"versions"`
	// Translations come with the first page of an original.
	Translations []LogTranslation `json:"translations,omitempty"`

	// Next is set when there is more.
	Next Cursor `json:"next,omitempty"`

	// Saves is set in place of Versions, if they were asked for.
	Saves []LogSave `json:"saves,omitempty"`
}

// A LogSave is one Save of a draft, with its Time, User and Title, and the command to Restore it.
// [versions.LogSave] declares its fields.
type LogSave = versions.LogSave

// A LogTranslation is the first page of a translation's own log.
// [versions.LogTranslation] declares its fields.
type LogTranslation = versions.LogTranslation

// A LogVersion is one Version of a record, with its Parent, Status, Time, Title,
// Authors and Approvers.
// [versions.LogVersion] declares its fields.
type LogVersion = versions.LogVersion

// A LogEdit is a change to a version that made no new one: its User, Time and Title.
// [versions.LogEdit] declares its fields.
type LogEdit = versions.LogEdit

// Run reads history.
func (r Log) Run(ctx context.Context, s Session) (LogResult, error) {
	result, err := versions.Log(ctx, s.engine, versions.LogRequest(r))
	return LogResult(result), err
}

// A LogPublish is one Commit of live, with its Time, Title, Publisher and Changes.
// [versions.LogPublish] declares its fields.
type LogPublish = versions.LogPublish

// Trash lists the records and assets that were deleted from live, newest first, a page at a time.
type Trash struct {
	// After is the Next of the page before.
	After Cursor `json:"after,omitempty"`
	// Limit is the size of a page: 100 unless given, and at most 10,000.
	Limit int `json:"limit,omitempty"`
}

// A TrashResult is one page of the trash.
type TrashResult struct {
	Report
	Records []Trashed `json:"entries"`
	// Hidden counts the records within this page that the user may not read.
	Hidden int `json:"hidden,omitempty"`
	// Next is set when there is more.
	Next Cursor `json:"next,omitempty"`
}

// Trashed is a deleted record: its ID, Path and last Version, and the publish that deleted it.
// [versions.Trashed] declares its fields.
type Trashed = versions.Trashed

// Run lists the trash.
func (r Trash) Run(ctx context.Context, s Session) (TrashResult, error) {
	result, err := versions.Trash(ctx, s.engine, versions.TrashRequest(r))
	return TrashResult(result), err
}

// A Bypass says how a change went live under a stage that had not approved it: "in-place" is an admin's edit of live.
type Bypass = ledger.Bypass
