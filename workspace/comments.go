package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/comments"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/versions"
	"github.com/stet-content/stet/internal/store/discussion"
)

// A CommentID names a [Remark].
type CommentID = discussion.CommentID

// A Remark is a comment on a draft that decides nothing: its User and Text, the
// Field or Quote that it is about, and any Suggestion.
// [report.Remark] declares its fields.
type Remark = report.Remark

// A TrailStep is an Action that a User took on a version, with the Text of their comment if they gave one.
// [report.TrailStep] declares its fields.
type TrailStep = report.TrailStep

// SinceReview has the Edits that were made to a draft after the user last approved or rejected it.
// [versions.SinceReview] declares its fields.
type SinceReview = versions.SinceReview

// AddComment comments on a draft. Whoever may see the draft may do so, and it voids no approval.
type AddComment struct {
	Scope
	Record Selector `json:"record"`
	// Message is the comment. Only a suggestion can do without.
	Message string `json:"message,omitempty"`
	// Field narrows the comment to a field, and Line or Quote to a passage of its
	// text. A passage with no Field is in a page's body.
	Field Field `json:"field,omitempty"`
	// Line counts from 1 in the field's text. Without Quote it stands for its paragraph.
	Line  int    `json:"line,omitempty"`
	Quote string `json:"quote,omitempty"`
	// Suggest is new text for the passage, or a new value for the field. It is read
	// as YAML where it replaces a number, a boolean, a list or a map.
	Suggest *string `json:"suggest,omitempty"`
	// ReplyTo adds it to that comment's thread, which says what it is about.
	ReplyTo CommentID `json:"reply_to,omitempty"`
	// Expect refuses if the draft no longer has this digest.
	Expect Digest `json:"expect,omitempty"`
}

// A CommentResult is a new comment, and the draft that it is on.
type CommentResult struct {
	Report
	Workspace Name   `json:"workspace"`
	Path      Path   `json:"path"`
	Comment   Remark `json:"comment"`
}

// Run adds the comment.
func (r AddComment) Run(ctx context.Context, s Session) (CommentResult, error) {
	result, err := comments.Add(ctx, s.engine, comments.AddRequest(r))
	return CommentResult(result), err
}

// ListComments reads the comments on a workspace's drafts or, on live, on those of every workspace.
type ListComments struct {
	Scope
	// Record chooses one draft. For a record that has none here, it chooses all its versions.
	Record Selector `json:"record,omitempty"`
}

// A CommentsResult has the versions that have comments.
type CommentsResult struct {
	Report
	Versions []CommentedVersion `json:"versions"`
	// MayComment is false on a replica, which takes no comments.
	MayComment bool `json:"may_comment"`
}

// A CommentedVersion is the Discussion of one Version, with its Workspace, Path and Status.
// [comments.CommentedVersion] declares its fields.
type CommentedVersion = comments.CommentedVersion

// Run lists the comments.
func (r ListComments) Run(ctx context.Context, s Session) (CommentsResult, error) {
	result, err := comments.List(ctx, s.engine, comments.ListRequest(r))
	return CommentsResult(result), err
}

// AcceptSuggestion merges a comment's suggestion into its draft, even a locked one. It is
// an edit, so the review starts again. If a later edit clashes with it, nothing changes.
type AcceptSuggestion struct {
	Scope
	Record  Selector  `json:"record"`
	Comment CommentID `json:"comment"`
}

// Run accepts the suggestion.
func (r AcceptSuggestion) Run(ctx context.Context, s Session) (EditResult, error) {
	result, err := comments.Accept(ctx, s.engine, comments.AcceptRequest(r))
	return EditResult(result), err
}
