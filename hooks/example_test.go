package hooks_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/workspace"
)

// A program that embeds Stet refuses unfinished text, and hears of each publish.
func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "site")
	check(err)
	defer func() { check(os.RemoveAll(dir)) }()
	_, err = workspace.Init(ctx, dir, workspace.InitOptions{Sample: true})
	check(err)
	site, err := workspace.Open(ctx, dir, workspace.Options{})
	check(err)
	defer func() { check(site.Close()) }()

	site.Handlers().On(hooks.Saving, func(_ context.Context, e *hooks.Event) error {
		if strings.Contains(e.Content, "TODO") {
			return errors.New("finish the text first")
		}
		return nil
	})
	site.Handlers().On(hooks.Published, func(_ context.Context, e *hooks.Event) error {
		fmt.Printf("%s published %s, which was a %s\n", e.Actor, e.Path, e.Transition.From)
		return nil
	})

	editor, spring := site.Operator("editor"), workspace.Scope{Workspace: "spring"}
	_, err = workspace.CreateWorkspace{Name: "spring"}.Run(ctx, editor)
	check(err)
	_, err = workspace.Set{Scope: spring, Record: "launch", Set: []workspace.Assignment{"title=TODO"}}.Run(ctx, editor)
	fmt.Println(err)
	_, err = workspace.Set{Scope: spring, Record: "launch", Set: []workspace.Assignment{"title=We are open"}}.Run(ctx, editor)
	check(err)
	_, err = workspace.Publish{Scope: spring}.Run(ctx, editor)
	check(err)

	// Output:
	// news/launch.yaml: a handler of saving refused it: finish the text first
	// editor published news/launch.yaml, which was a draft
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}
