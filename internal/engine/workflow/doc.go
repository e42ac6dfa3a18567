// Package workflow has the requests that get drafts ready to publish: the steps
// of a review, resolving conflicts, and the offer of which of these a user may take.
package workflow
