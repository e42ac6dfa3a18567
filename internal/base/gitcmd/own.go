package gitcmd

import (
	"context"
	"os"
	"os/exec"
)

// ownSettings overrule what a user may have set for their own checkouts. How to
// reach a host (credential helpers, proxies, certificates, SSH) is left to them.
var ownSettings = []string{
	"core.hooksPath=" + os.DevNull,
	"core.fsmonitor=false",
	"core.useReplaceRefs=false",
	"color.ui=false",

	// Store objects durably, and in the form that package repo reads.
	"core.fsync=all",
	"core.bigFileThreshold=" + StreamedFrom,
	"pack.indexVersion=2",
	"pack.packSizeLimit=0",

	// Stet decides when to pack, and what to keep.
	"core.logAllRefUpdates=false",
	"gc.auto=0",
	"maintenance.auto=false",
	"fetch.writeCommitGraph=false",

	// Transfer the refs that are named and nothing else.
	"fetch.fsckObjects=false",
	"fetch.prune=false",
	"fetch.pruneTags=false",
	"fetch.recurseSubmodules=no",
	"push.followTags=false",
	"push.gpgSign=false",
	"push.negotiate=false",
	"push.pushOption=", // an empty value clears the list
	"push.recurseSubmodules=no",
}

// Own returns an Unattended command for a repository of Stet's own, which runs
// in gitDir and speaks English. Naming the repository satisfies
// safe.bareRepository. A -c at the start of args overrules Stet's settings.
func Own(ctx context.Context, gitDir string, args ...string) *exec.Cmd {
	return OwnFrom(ctx, gitDir, ".", args...)
}

// OwnFrom is Own for a command that runs in dir, where relative paths start.
func OwnFrom(ctx context.Context, dir, gitDir string, args ...string) *exec.Cmd {
	all := []string{"--git-dir", gitDir}
	for _, setting := range ownSettings {
		all = append(all, "-c", setting)
	}
	cmd := Command(ctx, dir, append(all, args...)...)
	cmd.Env = append(cmd.Env, "LC_ALL=C")
	Unattended(cmd)
	return cmd
}

// RunOwn is Run for an Own command.
func RunOwn(ctx context.Context, gitDir string, args ...string) ([]byte, error) {
	return Output(ctx, Own(ctx, gitDir, args...))
}
