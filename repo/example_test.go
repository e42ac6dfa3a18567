package repo_test

import (
	"fmt"
	"log"
	"os"
	"time"

	"github.com/stet-content/stet/repo"
)

func Example() {
	dir, err := os.MkdirTemp("", "example")
	check(err)
	defer func() { check(os.RemoveAll(dir)) }()
	r, err := repo.Init(dir)
	check(err)
	defer func() { check(r.Close()) }()

	batch := r.Batch()
	tree, err := batch.EditTree(repo.Hash{}, map[repo.Path]repo.File{
		"pages/about.yaml": {Hash: batch.AddBlob([]byte("title: About\n")), Mode: repo.Regular},
	})
	check(err)
	editor := repo.Signature{Name: "editor", Email: "editor@example.com", When: time.Now()}
	commit := batch.AddCommit(repo.Commit{Tree: tree, Author: editor, Committer: editor, Message: "Add a page\n"})
	_, err = batch.Apply(repo.RefUpdate{Ref: "refs/heads/live", New: commit})
	check(err)

	file, err := r.Lookup(tree, "pages/about.yaml")
	check(err)
	text, err := r.Blob(file.Hash)
	check(err)
	fmt.Printf("%s", text)
	// Output: title: About
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
