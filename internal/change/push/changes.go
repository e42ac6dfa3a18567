package push

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/repo"
)

// ownChanges returns how target differs from the workspace, less litter and
// less copies of live's files. The copies go straight into the editor's tree.
func (p *Push) ownChanges(target repo.Hash) ([]repo.Change, error) {
	ed := p.Editor
	changes, err := p.diff(ed.Work.Hash, target)
	if err != nil {
		return nil, err
	}
	liveTree, err := p.treeOf(p.live)
	if err != nil {
		return nil, err
	}
	var own []repo.Change
	copies := map[content.Path]repo.File{}
	for _, c := range changes {
		undrafted := ed.State.At(c.Path) == nil && ed.State.From(c.Path) == nil
		switch {
		case c.New.IsZero() || !undrafted:
			own = append(own, c)
		case !c.Old.IsZero() && c.New == ed.Live.File(c.Path), c.New == ed.Live.Other(liveTree).File(c.Path) && p.live != p.oldLive:
			copies[c.Path] = c.New
		case c.Old.IsZero() && folder.IsLitter(c.Path.Name()):
			p.Warnings.Add(problem.New(problem.Invalid, "left out: an editor's or a system's own file is not content").At(c.Path).
				Try("name it in .gitignore"))
		default:
			own = append(own, c)
		}
	}
	tree, err := ed.Batch.EditTree(ed.Work.Hash, copies)
	if err == nil && len(copies) > 0 {
		ed.Sides = merge.NewSides(ed.Live, ed.Work.Other(tree), ed.State)
	}
	return own, err
}

// refuseSymlinks keeps a pusher from making whatever reads live/ read the
// server's other files. A link that is only moved points somewhere new too.
func (p *Push) refuseSymlinks(edits []*edit.Edit) {
	for _, e := range edits {
		if e.To.Mode == repo.Symlink && (e.From == nil || e.To != e.From.Work && e.To != e.From.Base) {
			e.Objections.Add(problem.New(problem.Invalid, "a push cannot add, change or move a symlink").At(e.To.Path).
				Try("commit the file itself, or ask the site's operator to make the link in a workspace's folder"))
		}
	}
}

// A few small trees that each name the next many times describe more files than any memory holds.
const (
	mostFiles = 1_000_000
	mostDepth = 512
)

// diff is the repository's, but first counts what it would have to list.
func (p *Push) diff(old, new repo.Hash) ([]repo.Change, error) {
	for _, pair := range [][2]repo.Hash{{old, new}, {new, old}} {
		counter := fileCounter{p.Editor.Batch, map[[2]repo.Hash]int{}}
		if _, err := counter.count(pair[0], pair[1], 0); err != nil {
			return nil, err
		}
	}
	return p.Editor.Batch.Diff(old, new)
}

type fileCounter struct {
	objects repo.Reader
	known   map[[2]repo.Hash]int
}

// count returns how many names new has that old lacks, or holds something else at.
func (c fileCounter) count(old, new repo.Hash, depth int) (int, error) {
	total, known := c.known[[2]repo.Hash{old, new}]
	if known {
		return total, nil
	}
	if depth > mostDepth {
		return 0, problem.New(problem.Invalid, "the push has folders over the limit of %d deep", mostDepth).Try("nest them less deeply")
	}
	had, err := c.files(old)
	if err != nil {
		return 0, err
	}
	entries, err := c.objects.Tree(new)
	if err != nil {
		return 0, err
	}
	for _, entry := range entries {
		was := had[entry.Name]
		if was == entry.File {
			continue
		}
		if total++; entry.Mode == repo.Folder {
			if was.Mode != repo.Folder {
				was.Hash = repo.Hash{}
			}
			below, err := c.count(was.Hash, entry.Hash, depth+1)
			if total += below; err != nil {
				return 0, err
			}
		}
		if total > mostFiles {
			return 0, problem.New(problem.Invalid, "the push changes more than the limit of %d files", mostFiles).Try("push them in parts")
		}
	}
	c.known[[2]repo.Hash{old, new}] = total
	return total, nil
}

func (c fileCounter) files(tree repo.Hash) (map[string]repo.File, error) {
	entries, err := c.objects.Tree(tree)
	files := make(map[string]repo.File, len(entries))
	for _, entry := range entries {
		files[entry.Name] = entry.File
	}
	return files, err
}
