package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

type (
	// A Path is a slash-separated place in the content. The root is "".
	Path = content.Path
	// An ID names a record wherever it moves.
	ID = content.ID
	// A Lang is a language code. The default language is "".
	Lang = content.Lang
	// A User is a name from the policy.
	User = content.User
	// A Name is the name of a workspace, or "live".
	Name = content.Workspace
	// A Version names one version of one record.
	Version = content.Version
	// A Digest is a hash of one or more exact changes.
	Digest = content.Digest
	// A StageName names one of the policy's review stages.
	StageName = content.StageName
	// A TypeName names one of the policy's record types.
	TypeName = content.TypeName
	// A Status is where a version stands, such as "draft" or "in-review".
	Status = status.Status
	// An Action is what a save asks for, such as "request-approval".
	Action = status.Action
	// A ChangeKind is "new", "modified", "moved" or "deleted".
	ChangeKind = draft.Kind
	// A Problem says what is wrong, where, and what to do next.
	Problem = problem.Problem
	// HintCommands are the stet commands in a problem's hint. They can be read as JSON.
	HintCommands = problem.Commands
	// A ProblemKind is a class of problem, such as "denied" or "conflict".
	ProblemKind = problem.Kind
	// Problems is the error that every request returns.
	Problems = problem.List
)

// These are given as users write them, and read by the request that takes them.
type (
	// A Selector names a record by its ID or its path, or a folder and all under it.
	Selector = request.Selector
	// A Field is the way to a value in a record: seo.title, tags[0] or "26.0".note.
	Field = request.Field
	// An Assignment is FIELD=TEXT, or FIELD:=YAML for any other value.
	Assignment = request.Assignment
	// A Revision is a commit's hash, or the start of one.
	Revision = request.Revision
	// A When is a time to come: RFC 3339, "2027-03-01 09:00" in the site's zone, or "+2h".
	When = request.When
	// A Cursor is where one page of a listing ended. Only the same listing can read it.
	Cursor = request.Cursor
)

// A Request is a command whose result is R.
type Request[R any] interface {
	Run(ctx context.Context, s Session) (R, error)
}

// A Scope says where a request applies, and how to read the records that it names.
// Its Workspace is the one to read or change; without one, a request reads live.
// Paths are tried from its Dir first, then from the root. Its Lang picks a translation.
// [request.Scope] declares its fields.
type Scope = request.Scope

// A Report is what a request has to say beside its result: its Warnings and Notes.
// [txn.Report] declares its fields.
type Report = txn.Report
