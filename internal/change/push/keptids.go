package push

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/repo"
)

// checkIDsFile refuses a push whose stet.ids.yaml is not one that the clone had from the site.
func (p *Push) checkIDsFile() error {
	pushed := p.Editor.Live.Other(p.tree).File(content.IDsPath)
	fetched := append([]repo.Hash{p.live}, p.mergeBases...)
	for _, commit := range fetched {
		files, err := p.filesOf(commit)
		if err != nil || files.File(content.IDsPath) == pushed {
			return err
		}
	}
	// It may have come with a commit of live that was picked, not merged.
	if !pushed.IsZero() && pushed == p.Editor.Live.File(content.IDsPath) {
		return nil
	}
	return problem.List{edit.IDsFileChanged().
		Try("put it back, commit, and push again: git restore --source %s --staged --worktree %s", p.live.Short(), content.IDsPath)}
}
