package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/versions"
	"github.com/stet-content/stet/internal/engine/workflow"
	"github.com/stet-content/stet/repo"
)

// Offers lists a workspace's changes with what the user may do to each. It
// makes the checks of those requests, but asks no handler or operator's hook,
// so one of these may still refuse.
//
// Deprecated: only Stet needs this, for its review page. It keeps working.
type Offers struct {
	Scope
	// Focus, if set, picks the changes whose Steps are wanted. Of the others, only
	// enough have theirs to show each step that applies to any change.
	Focus OffersFocus `json:"-"`
}

// An OffersFocus picks the changes that a page shows.
//
// Deprecated: only Stet needs this, for its review page. It keeps working.
type OffersFocus = workflow.OffersFocus

// An OffersResult is a workspace at one moment, and the digest of its changes.
//
// Deprecated: only Stet needs this, for its review page. It keeps working.
type OffersResult struct {
	Report
	Workspace Summary `json:"workspace"`
	// Live is the commit that the conflicts are with.
	Live   repo.Hash `json:"live"`
	Digest Digest    `json:"digest"`
	// Changes lack their Fields, which Diff has.
	Changes   []Offer    `json:"changes"`
	Kept      []Kept     `json:"kept"`
	Swept     []Swept    `json:"swept"`
	Conflicts []Conflict `json:"conflicts"`
	// Blocks is what would refuse the user's publish of all these changes by name.
	Blocks Problems `json:"blocks"`
	// Whole says that the user may publish the workspace without naming records.
	Whole bool `json:"whole"`
}

// An Offer is a change and what the user may do to it.
// [workflow.Offer] declares its fields.
//
// Deprecated: only Stet needs this, for its review page. It keeps working.
type Offer = workflow.Offer

// Run works out the offers.
func (r Offers) Run(ctx context.Context, s Session) (OffersResult, error) {
	result, err := workflow.Offers(ctx, s.engine, workflow.OffersRequest(r))
	return OffersResult(result), err
}

// RollbackOffers says which of a live record's old versions the user may bring back with Rollback.
//
// Deprecated: only Stet needs this, for its review page. It keeps working.
type RollbackOffers struct {
	Scope
	Record Selector `json:"record"`
	// Versions are the ones to judge, by their full names.
	Versions []Version `json:"versions"`
}

// A RollbackOffersResult sorts the versions by how they would come back.
//
// Deprecated: only Stet needs this, for its review page. It keeps working.
type RollbackOffersResult struct {
	Report
	// Straight go live at once. AsDraft become drafts, in one of Workspaces.
	Straight   []Version `json:"straight"`
	AsDraft    []Version `json:"as_draft"`
	Workspaces []Name    `json:"workspaces"`
}

// Run works out the offers.
func (r RollbackOffers) Run(ctx context.Context, s Session) (RollbackOffersResult, error) {
	result, err := versions.RollbackOffers(ctx, s.engine, versions.RollbackOffersRequest(r))
	return RollbackOffersResult(result), err
}
