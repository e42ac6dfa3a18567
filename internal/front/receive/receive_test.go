package receive

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/pktline"
	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

// A fakeSite notes the requests of a push, and refuses those that refusals names.
type fakeSite struct {
	refusals map[string]error
	requests []string
}

func (f *fakeSite) note(name, format string, args ...any) error {
	f.requests = append(f.requests, name+" "+fmt.Sprintf(format, args...))
	return f.refusals[name]
}

func (f *fakeSite) site() Site {
	return Site{
		Push: func(_ context.Context, request workspace.Request[workspace.PushResult]) (workspace.PushResult, error) {
			r, _ := request.(workspace.Push)
			var result workspace.PushResult
			result.Workspace = r.Workspace
			result.Old = r.Commit
			result.Tip = r.Commit
			return result, f.note("push", "%s merge=%t", r.Workspace, r.Merge)
		},
		Review: func(_ context.Context, request workspace.Request[workspace.EditResult]) (workspace.EditResult, error) {
			r, _ := request.(workspace.Review)
			return workspace.EditResult{}, f.note(string(r.Step), "%s %s %q", r.Workspace, r.Records, r.Message)
		},
		Publish: func(_ context.Context, request workspace.Request[workspace.PublishResult]) (workspace.PublishResult, error) {
			r, _ := request.(workspace.Publish)
			return workspace.PublishResult{}, f.note("publish", "%s %s %q", r.Workspace, r.Records, r.Message)
		},
		Delete: func(_ context.Context, request workspace.Request[workspace.WorkspaceResult]) (workspace.WorkspaceResult, error) {
			r, _ := request.(workspace.DeleteWorkspace)
			return workspace.WorkspaceResult{}, f.note("delete", "%s force=%t", r.Name, r.Force)
		},
	}
}

func TestEachRefOfAPushBecomesRequestsAndAStatus(t *testing.T) {
	commit, none := repo.HashBlob([]byte("a commit")).String(), strings.Repeat("0", 40)
	push := func(ref string) string { return none + " " + commit + " " + ref }
	remove := func(ref string) string { return commit + " " + none + " " + ref }
	hasDrafts := problem.New(problem.Usage, "it has drafts").Try("run: %s", problem.Stet("workspace", "delete", "spring", "--force"))
	for name, c := range map[string]struct {
		updates, options []string
		refusals         map[string]error
		requests, status []string
		says             string
	}{
		"a branch is saved": {
			updates:  []string{push("refs/heads/spring")},
			requests: []string{"push spring merge=false"},
			status:   []string{"ok refs/heads/spring"},
		},
		"a review is saved and submitted": {
			updates:  []string{push("refs/review/spring")},
			options:  []string{"message=a=b", "record=a.yaml"},
			requests: []string{"push spring merge=true", `submit spring [a.yaml] "a=b"`},
			status:   []string{"ok refs/review/spring"},
		},
		"a refused publish stays saved": {
			updates:  []string{push("refs/publish/spring")},
			refusals: map[string]error{"publish": problem.New(problem.Stage, "it needs a review")},
			requests: []string{"push spring merge=true", `publish spring [] ""`},
			status:   []string{"ng refs/publish/spring stage: saved, but not published"},
			says:     "git push origin HEAD:refs/review/spring",
		},
		"a refused save is not published": {
			updates:  []string{push("refs/publish/spring")},
			refusals: map[string]error{"push": problem.New(problem.Invalid, "it is not YAML")},
			requests: []string{"push spring merge=true"},
			status:   []string{"ng refs/publish/spring invalid: nothing was saved"},
			says:     "it is not YAML",
		},
		"a forced delete": {
			updates:  []string{remove("refs/heads/spring")},
			options:  []string{"force"},
			requests: []string{"delete spring force=true"},
			status:   []string{"ok refs/heads/spring"},
		},
		"a refused delete is told how git forces it": {
			updates:  []string{remove("refs/heads/spring")},
			refusals: map[string]error{"delete": hasDrafts},
			requests: []string{"delete spring force=false"},
			status:   []string{"ng refs/heads/spring usage: not deleted"},
			says:     "git push -o force origin --delete spring",
		},
		"one ref that can never be pushed stops the others": {
			updates: []string{remove("refs/heads/spring"), push("refs/heads/live")},
			status:  []string{"ng refs/heads/spring not tried, as another ref was refused", "ng refs/heads/live denied: nothing was saved"},
			says:    "nobody can push to live",
		},
		"an unknown option": {
			updates: []string{push("refs/heads/spring")},
			options: []string{"now"},
			status:  []string{"ng refs/heads/spring usage: nothing was saved"},
			says:    `there is no push option "now"`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			const hello = "version=1\x00push-options"
			in := slices.Concat(pktline.Section(hello), pktline.Section(c.updates...), pktline.Section(c.options...))
			site := fakeSite{refusals: c.refusals}
			var out, messages bytes.Buffer
			if err := Serve(t.Context(), site.site(), bytes.NewReader(in), &out, &messages); err != nil {
				t.Fatal(err)
			}
			if !slices.Equal(site.requests, c.requests) {
				t.Errorf("got the requests %q, want %q", site.requests, c.requests)
			}
			if want := slices.Concat(pktline.Section(hello), pktline.Section(c.status...)); !bytes.Equal(out.Bytes(), want) {
				t.Errorf("git got %q, want %q", &out, want)
			}
			if !strings.Contains(messages.String(), c.says) {
				t.Errorf("%q is missing from:\n%s", c.says, &messages)
			}
		})
	}
}

func TestAPushThatCannotBeReadMakesNoRequest(t *testing.T) {
	for name, in := range map[string][]byte{
		"another version": pktline.Section("version=2"),
		"no update":       slices.Concat(pktline.Section("version=1"), pktline.Section("refs/heads/spring")),
		"no hashes":       slices.Concat(pktline.Section("version=1"), pktline.Section("a b refs/heads/spring")),
	} {
		var site fakeSite
		var out bytes.Buffer
		if err := Serve(t.Context(), site.site(), bytes.NewReader(in), &out, &out); err == nil || len(site.requests) > 0 {
			t.Errorf("%s: got %v and the requests %q", name, err, site.requests)
		}
	}
}
