// Package txn runs a request as a transaction: one user sees live at one commit,
// and a write either moves its refs or changes nothing.
//
// [Read] and [Write] give a request its [Tx], in which it loads a [Workspace].
// Once the refs have moved, Write updates the index and the folders and sends
// the events. [RecoverLastWrite] finishes that after a crash.
package txn
