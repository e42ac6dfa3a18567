// Package intake works out what commits from an upstream do to live. Stet cannot refuse
// them, so it describes each as a publish, and reports what it would have refused.
package intake

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/keptids"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

// An Intake takes commits in, one after another.
type Intake struct {
	Batch   *repo.Batch
	Schemas *check.Schemas
	// Live is the view of the last commit that was taken in, with what is in force there.
	Live *index.View
}

// Take moves Live to a commit, and returns the commit's note.
func (in *Intake) Take(ctx context.Context, hash repo.Hash) (tracking.Note, error) {
	commit, err := in.Batch.Commit(hash)
	if err != nil {
		return tracking.Note{}, err
	}
	before := in.Live
	after := before.At(ctx, commit.Tree)
	changes := pairFiles(before, commit.Tree)
	after = after.Keeping(in.keptIDsAfter(after, changes))
	note := tracking.Note{Hosted: true, Report: in.report(ctx, after, changes)}
	if len(commit.Parents) > 0 && commit.Parents[0] != before.Commit {
		note.Previous = before.Commit
	}

	after = underPolicyInForce(ctx, before, after)
	after.Commit = hash
	note.Policy = after.Pinned
	if keptIDs := after.KeptFile(); keptIDs != after.File(content.IDsPath) {
		note.KeptIDs = &keptIDs
	}
	for i := range changes {
		describe(&changes[i], before, after, commit.Author)
	}
	note.Message = ledger.Entry{
		Message:   cmp.Or(strings.TrimSpace(commit.Message), "A commit without a message"),
		Publisher: content.User(commit.Committer.Name),
		Workspace: content.Live,
		Upstream:  true,
		Changes:   changes,
	}.String()
	in.Live = after
	return note, cmp.Or(after.Err(), ctx.Err())
}

// pairFiles says what became of each file, finding renames as a save does.
func pairFiles(before *index.View, tree repo.Hash) []ledger.Change {
	files := slices.DeleteFunc(before.Diff(tree), func(c repo.Change) bool { return c.Path == content.IDsPath })
	var changes []ledger.Change
	for _, e := range edit.Between(before, before.Tree, files) {
		changes = append(changes, e.LedgerChange())
	}
	slices.SortStableFunc(changes, func(a, b ledger.Change) int { return cmp.Compare(a.Path, b.Path) })
	return changes
}

// pathsOf returns where a file was and is. Either may be "".
func pathsOf(c ledger.Change) check.Change {
	switch c.Kind {
	case draft.New:
		return check.Change{To: c.Path}
	case draft.Deleted:
		return check.Change{From: c.Path}
	case draft.Modified, draft.Moved:
	}
	return check.Change{From: cmp.Or(c.From, c.Path), To: c.Path}
}

// keptIDsAfter returns the stet.ids.yaml with which renamed records keep their IDs. What the commit did to that file is ignored.
func (in *Intake) keptIDsAfter(after *index.View, changes []ledger.Change) repo.File {
	before := in.Live
	ids := keptids.Changes{}
	// All leave before any arrives, so that one can take another's path.
	for _, c := range changes {
		paths := pathsOf(c)
		if paths.From != paths.To && before.KeptID(paths.From) != "" {
			ids[paths.From] = ""
		}
	}
	for _, c := range changes {
		if c.Kind != draft.Moved || !before.Entry(c.From).HasLastingID() {
			continue
		}
		id := before.Key(c.From).ID
		if moved := after.Entry(c.Path); moved.NeedsKeptID() && moved.ID != id {
			ids[c.Path] = id
		}
	}
	if len(ids) == 0 {
		return before.KeptFile()
	}
	table := before.KeptIDs().With(ids)
	if len(table) == 0 {
		return repo.File{}
	}
	return repo.File{Hash: in.Batch.AddBlob(table.Bytes()), Mode: repo.Regular}
}

// underPolicyInForce returns after under its own policy or, if that is missing or invalid, with before's pinned.
func underPolicyInForce(ctx context.Context, before, after *index.View) *index.View {
	if after.File(content.PolicyPath) == before.PolicyFile() {
		return after
	}
	next, err := after.ReadPolicy()
	if err != nil {
		after.Pinned = before.PolicyFile()
		return after
	}
	return after.Under(ctx, next)
}

// describe makes a change a version, which is named after its commit.
func describe(c *ledger.Change, before, after *index.View, author repo.Signature) {
	const versionDigits = 12
	paths := pathsOf(*c)
	key := after.Key(c.Path)
	if paths.To == "" {
		key = before.Key(c.Path)
	}
	c.ID, c.Lang = key.ID, key.Lang
	c.Version = content.Version(after.Commit.String()[:versionDigits])
	c.Authors = []content.User{content.User(author.Name)}
	if paths.From != "" {
		c.Base = before.File(paths.From).Hash
	}
	for _, stage := range before.Policy.StagesFor(cmp.Or(c.From, c.Path), c.Path) {
		c.Stages = append(c.Stages, stage.Name)
		c.Unreviewed = ledger.FromUpstream
	}
}
