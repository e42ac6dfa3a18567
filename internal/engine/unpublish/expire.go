package unpublish

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/expiry"
)

// Expire unpublishes records that expire together, in one publish, so that they may refer
// to each other. If that is refused it takes as many as can go alone, and records why
// each of the rest cannot. It returns an error unless all of them are done with.
func Expire(ctx context.Context, s *site.Site, group []expiry.Expiry) error {
	result, err := txn.Write(ctx, txn.Remote(s, group[0].Publisher), func(tx *txn.Tx) (publish.Result, error) {
		return expireGroup(tx, group)
	})
	for _, warning := range result.Warnings {
		s.Log.Warn(warning.Error(), "workspace", group[0].Workspace) // nobody else is there to read it
	}
	refusals := problem.From(err)
	if err == nil || refusals.Kind() == problem.Failed {
		return err
	}
	if len(group) > 1 {
		for _, e := range group {
			_ = Expire(ctx, s, []expiry.Expiry{e}) // the group is tried again whatever comes of this
		}
		return err
	}
	return cmp.Or(recordRefusals(ctx, s, group, refusals), err)
}

// recordRefusals stores why the expiries cannot be carried out.
func recordRefusals(ctx context.Context, s *site.Site, group []expiry.Expiry, refusals problem.List) error {
	// As the operator, since the user may have lost the right to write.
	_, err := txn.Write(ctx, txn.Operator(s, ""), func(tx *txn.Tx) (txn.Report, error) {
		for _, e := range group {
			if err := recordRefusal(tx, e, refusals); err != nil {
				return txn.Report{}, err
			}
		}
		return txn.Report{}, nil
	})
	return err
}

// stillStands returns e as the table has it now, unless it was withdrawn or replaced while this waited to write.
func stillStands(table expiry.Table, e expiry.Expiry) (expiry.Expiry, bool) {
	now, found := table.Of(e.Key())
	return now, found && groupOf(now) == groupOf(e)
}

func expireGroup(tx *txn.Tx, group []expiry.Expiry) (publish.Result, error) {
	table, err := txn.Expiries(tx)
	if err != nil {
		return publish.Result{}, err
	}
	var paths []content.Path
	var gone []expiry.Expiry
	approvals := map[content.ID][]draft.Approval{}
	for _, e := range group {
		e, stands := stillStands(table, e)
		if !stands {
			continue
		}
		if path := txn.ExpiringPath(tx.Live, e); path != "" {
			paths = append(paths, path)
			id := tx.Live.Key(path).ID
			approvals[id] = append(approvals[id], e.Approvals...)
		} else {
			gone = append(gone, e)
		}
	}
	if len(paths) == 0 {
		return publish.Result{}, dropExpiries(tx, table, gone)
	}

	first := group[0]
	w, err := keeper(tx, first.Workspace)
	if err != nil {
		return publish.Result{}, err
	}
	deletes, err := draftDeletes(tx, first.Author, paths)
	if err != nil {
		return publish.Result{}, err
	}
	for _, d := range deletes.State.Drafts {
		approve(d, first.Author, approvals[d.ID])
	}
	what := string(paths[0])
	if len(paths) > 1 {
		what = problem.Count(len(paths), "record")
	}
	return publish.TakeDown{Deletes: deletes, From: first.Workspace, Message: fmt.Sprintf("Unpublish %s, which expired", what)}.Run(w)
}

// dropExpiries ends the expiries of records that have left live without Stet, as an upstream's commit can make them.
func dropExpiries(tx *txn.Tx, table expiry.Table, gone []expiry.Expiry) error {
	if len(gone) == 0 {
		return nil
	}
	for _, e := range gone {
		tx.Site.Log.Warn("a record that was to expire is no longer live", "id", e.ID, "lang", e.Lang)
	}
	return txn.StoreExpiries(tx, table.With(expiry.Change{End: gone}), "End the expiry of what is not live")
}

// keeper returns the workspace that keeps expired records, or live if that has been deleted.
func keeper(tx *txn.Tx, name content.Workspace) (*txn.Workspace, error) {
	state, err := tx.Site.States.Load(name)
	if state == nil {
		return tx.LiveWorkspace(), err
	}
	return save.OpenAsMember(tx, name)
}

// approve gives an expiry's delete the approvals that the expiry had. As with
// any draft, they count only while their stages and reviewers stand.
func approve(d *draft.Draft, submitter content.User, approvals []draft.Approval) {
	d.Status = status.Ready
	d.Submitters = []content.User{submitter}
	for _, a := range approvals {
		a.Digest = d.Digest()
		d.Approvals = append(d.Approvals, a)
	}
}

// recordRefusal stores the reason with the expiry. Only its first refusal is an event, so that retries send no mail.
func recordRefusal(tx *txn.Tx, due expiry.Expiry, refusals problem.List) error {
	table, err := txn.Expiries(tx)
	if err != nil {
		return err
	}
	e, stands := stillStands(table, due)
	if !stands || e.Refusal == refusals.Error() {
		return nil
	}
	path := txn.ExpiringPath(tx.Live, e)
	if path == "" {
		return dropExpiries(tx, table, []expiry.Expiry{e})
	}
	isFirst := e.Refusal == ""
	e.Refusal = refusals.Error()
	e.RefusalAt = nil
	for _, p := range refusals {
		if p.Path != "" && !slices.Contains(e.RefusalAt, p.Path) {
			e.RefusalAt = append(e.RefusalAt, p.Path)
		}
	}
	tx.Site.Log.Warn("an expiry was refused", "path", path, "user", e.Publisher, "reason", e.Refusal)
	if err := txn.StoreExpiries(tx, table.With(expiry.Change{Set: []expiry.Expiry{e}}), "Record a refused expiry"); err != nil {
		return err
	}
	if isFirst {
		txn.QueueExpiryRefused(tx, e, path)
	}
	return nil
}
