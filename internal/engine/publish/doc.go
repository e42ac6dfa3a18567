// Package publish is the one way onto live. [Drafts] has the steps, in order.
package publish
