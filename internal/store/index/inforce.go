package index

import (
	"cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

// An upstream may commit anything as stet.yaml or stet.ids.yaml. If the objects are
// read through a [tracking.Line], the files that it has in force count instead.

// inForce returns the files that stand for a commit's own.
func inForce(objects repo.Reader, commit repo.Hash) (tracking.InForce, error) {
	if line, ok := objects.(*tracking.Line); ok {
		return line.InForce(commit)
	}
	return tracking.InForce{}, nil
}

// Tracks reports whether the tree is of a site that publishes to an upstream.
func (t Tree) Tracks() bool {
	line, ok := t.reader.objects.Reader.(*tracking.Line)
	return ok && line.Tracks
}

// PolicyFile returns the file that the view's commit has its policy from.
func (v *View) PolicyFile() repo.File { return cmp.Or(v.Pinned, v.File(content.PolicyPath)) }

// KeptFile returns the stet.ids.yaml that is in force.
func (t Tree) KeptFile() repo.File {
	file, err := keptFileOf(t.reader.objects, t.Hash, t.keptFile)
	t.reader.noteError(err)
	return file
}

// keptFileOf returns standIn or, if that is nil, the tree's own stet.ids.yaml.
func keptFileOf(objects repo.Reader, tree repo.Hash, standIn *repo.File) (repo.File, error) {
	if standIn != nil {
		return *standIn, nil
	}
	return objects.Lookup(tree, content.IDsPath)
}

// KeepingAsAt returns t, which was made from a commit of live, with the stet.ids.yaml that was in force there.
func (t Tree) KeepingAsAt(commit repo.Hash) Tree {
	files, err := inForce(t.reader.objects.Reader, commit)
	t.reader.noteError(err)
	t.keptFile = cmp.Or(files.KeptIDs, t.keptFile)
	return t
}

// Keeping returns the same tree with another stet.ids.yaml in force.
func (v *View) Keeping(file repo.File) *View {
	if file == v.KeptFile() {
		return v
	}
	d, err := v.reader.keptDelta(v.Tally, v.KeptFile(), file)
	v.reader.noteError(err)
	next := &View{Tree: v.Tree, Tally: d.tally, store: newOverlay(v.store, nil, d)}
	next.keptFile = &file
	return next
}
