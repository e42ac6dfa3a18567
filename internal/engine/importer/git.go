package importer

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/repo"
)

// importRef is where the source's current branch is held until live is made from it.
const importRef repo.Ref = "refs/stet/import"

// addGit imports the history of a repository's current branch or, from a backup of a site, everything.
func (im *Importer) addGit(ctx context.Context, source string) error {
	progress.Report(ctx, "fetching", 0, 0)
	listing, err := gitcmd.Run(ctx, im.repo.Dir(), "ls-remote", "--", source)
	if _, explained := errors.AsType[problem.Problem](err); explained {
		return err // Git is not installed
	}
	if err != nil {
		return problem.New(problem.Failed, "cannot read the repository: %v", err).Try("check the address after --from, and that git clone can read it")
	}
	refspecs := []string{"HEAD:" + string(importRef)}
	backup := bytes.Contains(listing, []byte("\trefs/stet/format\n"))
	branches := bytes.Count(listing, []byte("\trefs/heads/"))
	hashLength := bytes.IndexByte(listing, '\t')
	switch {
	case backup:
		refspecs = backupRefspecs(string(listing))
	case branches == 0 && exists(source, ".git"):
		return im.addFolder(ctx, source) // nothing is committed yet
	case !bytes.Contains(listing, []byte("\tHEAD\n")):
		return problem.New(problem.NotFound, "the repository exists no current branch").Try("commit something to it, or import a checkout of the branch you want")
	case hashLength > hex.EncodedLen(len(repo.Hash{})):
		return problem.New(problem.Invalid, "the repository names its objects by SHA-256, and Stet reads only SHA-1").
			Try("copy the checkout without its .git, and import the copy")
	case branches > 1:
		im.Notes = append(im.Notes, fmt.Sprintf("imported only the current branch, of %d", branches))
	}
	if err := im.fetch(ctx, source, refspecs); err != nil {
		return err
	}
	im.warnOfUncommitted(ctx, source)
	if err := im.checkSizes(backup); err != nil {
		return err
	}
	return im.warnOfLinkedFiles()
}

// backupRefspecs asks for all of a site, given the output of git ls-remote.
func backupRefspecs(listing string) []string {
	refspecs := []string{"refs/heads/live:" + string(importRef), "refs/stet/*:refs/stet/*"}
	for line := range strings.Lines(listing) {
		_, ref, _ := strings.Cut(strings.TrimSpace(line), "\t")
		if strings.HasPrefix(ref, "refs/heads/") && ref != "refs/heads/live" {
			refspecs = append(refspecs, ref+":"+ref)
		}
	}
	return refspecs
}

// fetch fetches refspecs, and takes the commit that arrives at importRef as the imported history.
func (im *Importer) fetch(ctx context.Context, source string, refspecs []string) error {
	args := []string{
		"-c", "core.bigFileThreshold=" + gitcmd.StreamedFrom,
		"fetch", "--quiet", "--no-tags", "--no-write-fetch-head", "--no-auto-gc", "--update-shallow", "--keep", "--", source,
	}
	_, err := gitcmd.Run(ctx, im.repo.Dir(), append(args, refspecs...)...)
	if err != nil {
		return err
	}
	if im.parent, err = im.repo.Ref(importRef); err != nil {
		return err
	}
	commit, err := im.repo.Commit(im.parent)
	if err != nil {
		return err
	}
	im.tree = commit.Tree
	_, err = im.batch.Apply(repo.RefUpdate{Ref: importRef, Old: im.parent}) // deletes the ref
	return err
}
