package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/content"
	"github.com/stet-content/stet/internal/draft"
	"github.com/stet-content/stet/internal/problem"
	"github.com/stet-content/stet/internal/status"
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
	// A ProblemKind is a class of problem, such as "denied" or "conflict".
	ProblemKind = problem.Kind
	// Problems is the error that every request returns.
	Problems = problem.List
)

// A Request is a command whose result is R.
type Request[R any] interface {
	Run(ctx context.Context, s Session) (R, error)
}

// A Scope says where a request applies, and how to read the records it names.
// A record is named by its path or its ID. A folder stands for all under it.
type Scope struct {
	// Workspace is the workspace to read or change. Without one, a request reads live.
	Workspace Name `json:"workspace,omitempty"`
	// Dir is the folder that paths are tried from first, before the root.
	Dir Path `json:"dir,omitempty"`
	// Lang picks a translation of the record that is named.
	Lang string `json:"lang,omitempty"`
}

// A Report is what a request has to say beside its result.
type Report struct {
	Warnings Problems `json:"warnings"`
	Notes    []string `json:"notes,omitempty"`
}

func (r *Report) report() *Report { return r }

// reporting is a pointer to a result, which embeds a Report.
type reporting[R any] interface {
	*R
	report() *Report
}
