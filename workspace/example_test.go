package workspace_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/stet-content/stet/workspace"
)

// An editor changes a record in a workspace and publishes it. The slug is a
// unique field, so it stays as it is on live.
func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "site")
	panicOn(err)
	defer func() { panicOn(os.RemoveAll(dir)) }()
	_, err = workspace.Init(ctx, dir, workspace.InitOptions{Sample: true})
	panicOn(err)
	site, err := workspace.Open(ctx, dir, workspace.Options{})
	panicOn(err)
	defer func() { panicOn(site.Close()) }()

	editor, spring := site.Operator("editor"), workspace.Scope{Workspace: "spring"}
	_, err = workspace.CreateWorkspace{Name: "spring"}.Run(ctx, editor)
	panicOn(err)
	edited := "id: launch\ntitle: Doors open\nslug: big-launch\nauthor: newsdesk\n"
	panicOn(os.WriteFile(dir+"/workspaces/spring/news/launch.yaml", []byte(edited), 0o666))

	published, err := workspace.Publish{Scope: spring}.Run(ctx, editor)
	panicOn(err)
	for _, change := range published.Changes {
		fmt.Println(change.Change, change.Path)
	}
	for _, kept := range published.Kept {
		fmt.Println("kept", kept.Field, kept.Live)
	}

	// Output:
	// modified news/launch.yaml
	// kept slug launch
}

func panicOn(err error) {
	if err != nil {
		log.Panic(err)
	}
}
