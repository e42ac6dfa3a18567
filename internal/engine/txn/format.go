package txn

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/repo"
)

// NeedFormat raises the site to a storage format, if it has a lower one. A request
// calls it just before it stores what an older Stet would misread.
func NeedFormat(tx *Tx, format site.Format) error {
	updates, err := site.RaiseFormat(tx.Site.Repo, tx.Batch, format, tx.Signature(tx.Guard.User))
	if err == nil && len(updates) > 0 {
		_, err = tx.Apply(updates...)
	}
	return err
}

// needFormatToPublish raises the format if commit writes stet.ids.yaml, which format 1 takes for a record.
func needFormatToPublish(tx *Tx, commit repo.Hash) error {
	next := tx.Live.Other(tx.Live.ReadCommit(commit).Tree)
	if next.File(content.IDsPath) == tx.Live.File(content.IDsPath) {
		return nil
	}
	return NeedFormat(tx, site.Format2)
}
