// Package hooks is where a change can be refused or acted on.
//
// The pre-merge hook is built in: every publish passes its checks of
// permissions, stages and content, from whatever entry point. Beside it run the
// Go functions that a program registers with [Handlers.On], and the operator's
// executables pre-save, pre-merge and post-publish.
//
// A program that embeds Stet needs only [Handlers] and [Event]. [Runner] is how
// Stet calls the hooks, and [Runner.PreMerge] is the pre-merge hook.
package hooks
