package report

import (
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/discussion"
	"github.com/stet-content/stet/repo"
)

// A Remark is a comment on a draft that decides nothing, or a reply to one.
type Remark struct {
	ID discussion.CommentID `json:"id"`
	// ReplyTo is the first comment of its thread, unless it is that one.
	ReplyTo discussion.CommentID `json:"reply_to,omitempty"`
	User    content.User         `json:"user"`
	Time    time.Time            `json:"time"`
	Text    string               `json:"text"`

	Field request.Field `json:"field,omitempty"`
	// Quote is the passage that it is about, which started at Line of the field's text.
	Line  int    `json:"line,omitempty"`
	Quote string `json:"quote,omitempty"`

	// Suggestion is the text for Quote or, without one, the value for Field, which then was Was.
	Suggestion *string      `json:"suggestion,omitempty"`
	Was        string       `json:"was,omitempty"`
	AcceptedBy content.User `json:"accepted_by,omitempty"`
	// Acceptable says that the user could accept it now, and Clashes that a later edit
	// is in its way. Only a listing of comments works these out.
	Acceptable bool `json:"acceptable,omitempty"`
	Clashes    bool `json:"clashes,omitempty"`
}

// RemarkOf describes a stored comment.
func RemarkOf(c discussion.Comment) Remark {
	remark := Remark{
		ID: c.ID, ReplyTo: c.ReplyTo, User: c.User, Time: c.Time, Text: c.Text,
		Field: request.Field(c.Field), Line: c.Line, Quote: c.Quote, Suggestion: c.Suggestion, Was: c.Was,
	}
	if c.Accepted != nil {
		remark.AcceptedBy = c.Accepted.User
	}
	return remark
}

// Discussion returns the comments in a blob, oldest first. The caller has checked
// that the user may see their draft. A preview link gets none.
func Discussion(tx *txn.Tx, blob repo.Hash) []Remark {
	if tx.Session.Preview != "" {
		return nil
	}
	stored, err := discussion.Read(tx.Batch, blob)
	if err != nil {
		// Comments decide nothing, so damage to them stops no request that only shows them.
		tx.Warn(problem.New(problem.Failed, "%v", err).Try("to check the repository, run: %s", problem.Stet("doctor")))
	}
	var remarks []Remark
	for _, c := range stored.Comments {
		remarks = append(remarks, RemarkOf(c))
	}
	return remarks
}
