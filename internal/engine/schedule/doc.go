// Package schedule publishes scheduled drafts when their time comes.
package schedule
