package report

import (
	"slices"
	"time"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/expiry"
)

// An Expiry is a live record that is to be unpublished at a time.
type Expiry struct {
	ID    content.ID   `json:"id"`
	Lang  content.Lang `json:"lang,omitempty"`
	Path  content.Path `json:"path"`
	Until time.Time    `json:"until"`
	// By is who it will be unpublished as, and Workspace is where it will be kept.
	By        content.User      `json:"by"`
	Workspace content.Workspace `json:"workspace"`
	// Refusal says why the last try was refused, once its time has come.
	Refusal string `json:"refusal,omitempty"`
	// MayWithdraw says that the user may take the expiry back.
	MayWithdraw bool `json:"may_withdraw,omitempty"`
}

// Expiries lists the expiries that the user may know of, soonest first, and warns of what holds
// them up. For live that is all of them, and for a workspace those that it set or has a draft of.
func Expiries(w *txn.Workspace) ([]Expiry, error) {
	tx := w.Tx
	if w.Guest || tx.Session.Preview != "" || tx.Session.IsVisitor() {
		return nil, nil
	}
	table, err := txn.Expiries(tx)
	var shown []Expiry
	for _, e := range table.Expiries {
		if !w.IsLive() && e.Workspace != w.Name() && len(w.State.Keyed(e.Key())) == 0 {
			continue
		}
		if path := txn.ExpiringPath(tx.Live, e); path != "" && tx.Guard.Allows(acl.Read, path) {
			shown = append(shown, ExpiryOf(tx, e, path))
			WarnOfExpiry(tx, e, path)
		}
	}
	return shown, err
}

// ExpiryOf describes the expiry of the live record at path.
func ExpiryOf(tx *txn.Tx, e expiry.Expiry, path content.Path) Expiry {
	return Expiry{
		ID:          e.ID,
		Lang:        e.Lang,
		Path:        path,
		Until:       e.At,
		By:          e.Publisher,
		Workspace:   e.Workspace,
		Refusal:     refusalOf(tx, e),
		MayWithdraw: !tx.Session.ReadOnly() && len(NeedToWithdraw(tx, e, path)) == 0,
	}
}

// NeedToWithdraw lists the rights that the user lacks to take back an expiry: those that setting it took.
func NeedToWithdraw(tx *txn.Tx, e expiry.Expiry, path content.Path) problem.List {
	list := tx.Guard.Need(acl.Delete, path, path)
	ownsIt := tx.Guard.Owns(e.Workspace) && len(tx.Guard.NeedMounts(e.Workspace, path)) == 0
	if !ownsIt {
		list.Add(tx.Guard.Need(acl.Publish, path, path)...)
	}
	return list
}

// refusalOf returns why an expiry was refused. That was worded for its publisher, and may name what others cannot read.
func refusalOf(tx *txn.Tx, e expiry.Expiry) string {
	switch {
	case e.Refusal == "" || tx.ReadsAll:
		return e.Refusal
	case tx.Guard.User != e.Publisher:
		return "ask " + string(e.Publisher) + " why"
	case slices.ContainsFunc(e.RefusalAt, func(path content.Path) bool { return !tx.Reads(path) }):
		return "the reason is about " + txn.HiddenRecord
	}
	return e.Refusal
}

// WarnOfExpiry warns of what keeps the record at path from expiring, if anything does.
func WarnOfExpiry(tx *txn.Tx, e expiry.Expiry, path content.Path) {
	at := when.Format(e.At.In(tx.Now.Location()))
	switch {
	case e.Refusal != "":
		tx.Warn(problem.New(problem.Stage, "it is still live, as its expiry at %s was refused: %s", at, refusalOf(tx, e)).At(path).
			Try("the daemon tries again until that is put right; to leave it live, run: %s", problem.Stet("withdraw", path)))
	case tx.Site.Running.Load() || tx.Site.IsReplica():
	case e.At.After(tx.Now):
		tx.Warn(problem.New(problem.Stage, "it expires at %s, but no daemon is running to unpublish it", at).At(path).
			Try("run: %s", problem.Stet("serve")))
	default:
		tx.Warn(problem.New(problem.Stage, "it is overdue: it was to expire at %s, but no daemon is running to unpublish it", at).At(path).
			Try("to unpublish it at once, run: %s", problem.Stet("serve")))
	}
}
