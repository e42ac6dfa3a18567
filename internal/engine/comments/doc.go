// Package comments adds and lists the comments on drafts, and accepts their suggestions.
// A comment changes neither a draft's status nor its digest. An accepted suggestion is an edit.
package comments
