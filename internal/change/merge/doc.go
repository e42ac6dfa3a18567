// Package merge works out what live would be with a workspace's drafts in it.
// It checks no rights and writes no refs.
//
// Each draft is merged three ways: its base, which is the file it started
// from, the workspace's file, and live's. [Sides] finds the same record or
// folder on each side, whichever of them moved it. [Drafts] then makes a
// [Plan], with one [Outcome] for each record that is affected:
//
//   - Records are matched by ID first, and by path only where they have none.
//   - If one side moves a page, records that the other added under it move too.
//   - Deleting a page also deletes, or sweeps, what live has under it.
//   - Fields are merged, but live's IDs and unique values stay.
//
// Two edits of one field are a conflict. A disagreement about where a record
// is, or whether it exists, is a [Clash]. A draft that deletes its record is
// called a mark, as the record is only marked for deletion until it is published.
package merge
