// Package discussion is the comments on one draft, and how they are kept in Git.
//
// They are one blob, which the draft names and the commits of its workspace's state
// hold. A publish's trailer names the blob too but does not hold it, so no comment is
// in live's history, and purging the workspace erases them all.
package discussion

import (
	"crypto/rand"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/repo"
)

// The limits. Each comment writes the whole discussion again, and each status reads it.
const (
	// MaxText is in characters, and is as much as an event carries.
	MaxText = 4096
	// MaxValue is in bytes, for a suggested value and for the passage that it replaces.
	MaxValue = 64 << 10
	// MaxComments counts replies too.
	MaxComments = 500

	maxBytes = 1 << 20
)

// A CommentID names a comment. It is random, so that an old command or form cannot reach a newer comment.
type CommentID string

// A Discussion is the comments on one draft, oldest first.
type Discussion struct {
	Comments []Comment `json:"comments"`
}

// A Comment is one remark or reply.
type Comment struct {
	ID CommentID `json:"id"`
	// ReplyTo is the first comment of its thread, unless it is that one.
	ReplyTo CommentID    `json:"reply_to,omitempty"`
	User    content.User `json:"user"`
	Time    time.Time    `json:"time"`
	Text    string       `json:"text"`
	Anchor
	// Suggestion replaces the anchor's passage or, without one, its field's value.
	Suggestion *string `json:"suggestion,omitempty"`
	// Was is the value that a suggestion for a whole field would replace.
	Was string `json:"was,omitempty"`
	// On is the draft's file when the comment was made. The workspace's branch holds it.
	On       repo.Hash   `json:"on,omitzero"`
	Accepted *Acceptance `json:"accepted,omitempty"`
}

// An Anchor is what a comment is about. The zero Anchor is the whole record.
type Anchor struct {
	// Field is "$body" for a page's body. With a Line, "" is the text of a file that has no fields.
	Field string `json:"field,omitempty"`
	// Line is where the passage starts in the field's text, from 1, or 0 for the whole field.
	Line int `json:"line,omitempty"`
	// Quote is the passage.
	Quote string `json:"quote,omitempty"`
}

// An Acceptance says who accepted a suggestion, and when.
type Acceptance struct {
	User content.User `json:"user"`
	Time time.Time    `json:"time"`
}

// NewID returns a name for a new comment.
func NewID() CommentID {
	var id [4]byte
	_, _ = rand.Read(id[:]) // documented never to fail
	return CommentID(hex.EncodeToString(id[:]))
}

// Find returns the comment with id, or nil.
func (d Discussion) Find(id CommentID) *Comment {
	i := slices.IndexFunc(d.Comments, func(c Comment) bool { return c.ID == id })
	if i < 0 {
		return nil
	}
	return &d.Comments[i]
}

// Read returns the discussion in a blob. It is empty if the hash is zero, or the blob was purged.
func Read(objects repo.Reader, blob repo.Hash) (Discussion, error) {
	if blob.IsZero() {
		return Discussion{}, nil
	}
	data, err := objects.Blob(blob)
	if errors.Is(err, repo.ErrMissing) {
		return Discussion{}, nil
	}
	if err != nil {
		return Discussion{}, err
	}
	d, err := record.Decode[Discussion](data)
	if err != nil {
		return Discussion{}, fmt.Errorf("cannot read the comments in blob %s: %w", blob.Short(), err)
	}
	return d, nil
}

// Write adds the discussion to the batch, and returns its blob.
func (d Discussion) Write(batch *repo.Batch) (repo.Hash, error) {
	data, err := record.Encode(d)
	if err != nil {
		return repo.Hash{}, err
	}
	return batch.AddBlob(data), nil
}

// Add appends a comment, unless that would pass a limit.
func (d *Discussion) Add(c Comment) error {
	size := c.size()
	for _, earlier := range d.Comments {
		size += earlier.size()
	}
	if len(d.Comments) >= MaxComments || size > maxBytes {
		return problem.New(problem.Invalid, "a draft holds at most %d comments, of %d KiB in all", MaxComments, maxBytes>>10).
			Try("say the rest with an approval or a rejection; the record's next draft starts with no comments")
	}
	d.Comments = append(d.Comments, c)
	return nil
}

func (c Comment) size() int {
	size := len(c.Text) + len(c.Field) + len(c.Quote) + len(c.Was)
	if c.Suggestion != nil {
		size += len(*c.Suggestion)
	}
	return size
}

// Check refuses a comment that is too long, or is not text.
func (c Comment) Check() error {
	if length := utf8.RuneCountInString(c.Text); length > MaxText {
		return problem.New(problem.Invalid, "the comment has %d characters, and the limit is %d", length, MaxText).
			Try("shorten it, or go on in a reply")
	}
	texts := []string{c.Text, c.Field, c.Quote, c.Was}
	if c.Suggestion != nil {
		texts = append(texts, *c.Suggestion)
	}
	for _, text := range texts {
		if len(text) > MaxValue {
			return problem.New(problem.Invalid, "a suggestion, and the text that a comment is on, can each have at most %d KiB", MaxValue>>10).
				Try("take a smaller part at a time")
		}
		if !utf8.ValidString(text) {
			return problem.New(problem.Invalid, "a comment and its suggestion must be UTF-8").Try("convert the text, and send it again")
		}
	}
	return nil
}
