package save

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/txn"
)

// Open returns the workspace that a request is about, with its folder saved.
// With no name it returns live.
func Open(tx *txn.Tx, name content.Workspace) (*txn.Workspace, error) {
	if preview := tx.Session.Preview; preview != "" && name != preview {
		return nil, problem.New(problem.Denied, "this preview link reads only workspace %s", preview).Try("ask for that workspace")
	}
	if name == "" || name == content.Live {
		return tx.LiveWorkspace(), nil
	}
	if err := tx.NeedUser(); err != nil {
		return nil, err
	}
	if tx.Opened != nil && tx.Opened.Name() == name {
		return tx.Opened, nil
	}
	w, err := tx.Load(name)
	if err != nil {
		return nil, err
	}
	if w == nil {
		return nil, tx.NoSuchWorkspace(name)
	}
	if refusal := w.Admit(); refusal != nil {
		return nil, refusal
	}
	tx.Opened = w
	if !tx.Writes {
		return w, nil // a read has saved the folder already, in ReadIn
	}
	if err := Repair(w); err != nil {
		return nil, err
	}
	return w, Folder(w)
}

// OpenWorkspace is Open for a request that makes no sense on live.
func OpenWorkspace(tx *txn.Tx, name content.Workspace) (*txn.Workspace, error) {
	if name == "" || name == content.Live {
		return nil, tx.NeedWorkspace()
	}
	return Open(tx, name)
}

// OpenAsMember is OpenWorkspace for a request that only members may make, and not a reviewer who is let in as a guest.
func OpenAsMember(tx *txn.Tx, name content.Workspace) (*txn.Workspace, error) {
	w, err := OpenWorkspace(tx, name)
	if err == nil && w.Guest {
		return nil, tx.Guard.NeedMembership(name)
	}
	return w, err
}

// Repair makes the branch agree with the workspace's state. A branch that a crash
// left behind is moved forward, and one that somebody moved with git is adopted.
func Repair(w *txn.Workspace) error {
	if w.Ref == w.State.Tip {
		return nil
	}
	behind, err := w.Tx.Site.IsBehind(w.Ref, w.State)
	if err != nil {
		return err
	}
	if !behind {
		return Adopt(w)
	}
	return w.Store(w.Tx.Guard.User, "")
}
