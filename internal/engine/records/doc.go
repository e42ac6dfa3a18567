// Package records has the requests that edit records: set, new, save, move,
// copy, translate, remove and discard.
package records
