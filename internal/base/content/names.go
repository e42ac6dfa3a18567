// Package content holds the basic types that every other package shares: paths,
// IDs, languages and limits. It does no I/O. What a path means on a given site
// is for the package naming to say.
package content

// An ID names a record wherever it moves. Translations share their original's.
type ID string

// A Lang is a language code from the policy. The default language is "".
type Lang string

// A Key names one record in one language, or one asset.
type Key struct {
	ID   ID
	Lang Lang
}

// Original returns the key of the record that k translates.
func (k Key) Original() Key { return Key{ID: k.ID} }

// A User is a name from the policy. The visitor who has not signed in is "".
type User string

// A Workspace is the name of a branch. Live is the published one.
type Workspace string

// Live is the branch that holds what is published.
const Live Workspace = "live"

// A TypeName names one of the policy's record types. An untyped file has "".
type TypeName string

// A StageName names one of the policy's review stages.
type StageName string

// A Version names one version of one record.
type Version string

// A Digest is a hash of one or more exact changes.
type Digest string
