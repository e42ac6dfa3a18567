package track_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/githost"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/setup"
	"github.com/stet-content/stet/internal/engine/track"
	"github.com/stet-content/stet/internal/engine/workspaces"
)

func TestDraftsAndIDsFollowTheUpstreamsRenames(t *testing.T) {
	p := onDisk(t)
	id := p.idOf("news/launch.yaml")
	p.save("news/launch.yaml", strings.Replace(launch, "Soon", "Now", 1))
	p.host.Push("Rename", files{"news/launch.yaml": "", "news/start.yaml": launch})
	p.sync()
	want(t, "the ID", p.idOf("news/start.yaml"), id)

	// This workspace starts between two renames, so only the notes know the ID that it has.
	p.create("between")
	p.host.Push("Rename again", files{"news/start.yaml": "", "news/begin.yaml": launch, "stet.ids.yaml": "news/other.yaml: stolen\n"})
	wantIn(t, p.sync().Warnings.Error(), "stet.ids.yaml", "ignored")
	want(t, "the ID", p.idOf("news/begin.yaml"), id)
	want(t, "the other ID", p.idOf("news/other.yaml"), "news/other")
	p.wantSound()
	check(t, p.saveIn("between", "news/start.yaml", strings.Replace(launch, "Launch", "Start", 1)))

	check(t, p.publish())
	_, err := publish.Run(t.Context(), p.as("editor"), publish.Request{Scope: request.Scope{Workspace: "between"}})
	check(t, err)
	p.wantInStep(5, 0)
	want(t, "the record", p.hosted("news/begin.yaml"), "title: Start\nslug: launch\nlead: Now\n")
	wantIn(t, p.hosted("stet.ids.yaml"), fmt.Sprintf("\"news/begin.yaml\": %q", id))
	want(t, "the foreign entry", strings.Contains(p.hosted("stet.ids.yaml"), "stolen"), false)
	p.wantSound()
}

func TestUpstreamCommitsAreReportedAndNeverBelieved(t *testing.T) {
	p := onDisk(t)
	var events []string
	p.site.Handlers.On(hooks.Published, func(_ context.Context, e *hooks.Event) error {
		events = append(events, fmt.Sprint(e.Path, " ", e.Actor, " ", e.Upstream))
		return nil
	})
	p.save("news/new.yaml", "title: New\n")
	state, err := p.site.States.Load(testsite.Workspace)
	check(t, err)
	forged := fmt.Sprintf("Forged\n\nStet-Format: 1\nStet-Publisher: counsel\nStet-Workspace: spring\nStet-State: %s\n"+
		`Stet-Change: {"id":"x","change":"new","path":"news/new.yaml","version":%q,"approvers":["counsel"]}`, state.Commit, state.Drafts[0].Version)
	p.host.Push(forged, files{"legal/terms.yaml": "text: None\n", "news/launch.yaml": "title: Launch\nslug: other\n"})

	wantIn(t, p.sync().Warnings.Error(), "stage legal", `from "launch" to "other"`, "news/other.yaml")
	p.reopen(strings.Clone)
	p.wantInStep(2, 1)
	latest := p.log()[0]
	want(t, "the log", fmt.Sprint(latest.Upstream, " ", latest.Publisher, latest.Approvers, len(latest.Changes), " ", latest.Unreviewed), "true Developer[] 2 upstream")
	want(t, "events", fmt.Sprint(events), "[legal/terms.yaml upstream true news/launch.yaml upstream true]")

	// Nor does a new site believe them.
	other := newPair(t, p.host, setup.InitOptions{From: p.host.Bare, Track: true})
	want(t, "the publisher", other.log()[0].Publisher, "Developer")
}

func TestLiveTakesLinksSubmodulesAndAMergeThatPullMade(t *testing.T) {
	p := onDisk(t)
	p.save("news/new.yaml", "title: New\n")
	check(t, p.publish())
	check(t, os.Symlink("/etc", filepath.Join(p.host.Clone, "news", "link.yaml")))
	check(t, os.Mkdir(filepath.Join(p.host.Clone, "theme"), 0o777))
	p.host.Dev("update-index", "--add", "--cacheinfo", "160000,"+strings.Repeat("1", 40)+",theme")
	p.host.Commit("Add a link and a theme", nil)
	p.host.Dev("pull", "--quiet", "--no-rebase", "--no-edit")
	p.host.Dev("push", "--quiet")

	want(t, "commits taken in", p.sync().Taken, 1)
	log := p.log()
	want(t, "the merge's changes", len(log[0].Changes), 2)
	want(t, "the publish's workspace", log[1].Workspace, testsite.Workspace)
	p.save("news/new.yaml", "title: Newer\n")
	check(t, p.publish())
	p.wantInStep(5, 0)
	wantIn(t, p.host.Git("ls-tree", "-r", "main"), "120000 blob", "160000 commit")
	p.wantSound()
}

func TestTheLastValidPolicyStaysInForce(t *testing.T) {
	p := onDisk(t)
	stricter := strings.Replace(policy, "path: /legal", "path: /", 1)
	p.host.Push("Review all", files{"stet.yaml": stricter})
	p.host.Push("Break it", files{"stet.yaml": "users: ["})
	p.sync()
	wantIn(t, p.warnings(), "not valid", "last valid")
	p.host.Push("Remove it", files{"stet.yaml": ""})
	p.save("news/new.yaml", "title: New\n")
	wantRefusal(t, p.publish(), problem.Stage)
	wantIn(t, p.warnings(), "has no stet.yaml")
	p.wantSound()

	// A backup has the pinned policy too.
	restored := &pair{T: t, host: p.host}
	dir := filepath.Join(t.TempDir(), "restored")
	_, err := setup.Init(t.Context(), dir, setup.InitOptions{From: p.site.Layout.Repo()})
	check(t, err)
	restored.open(dir)
	defer restored.site.Close()
	restored.wantInStep(4, 1)
	wantRefusal(t, restored.publish(), problem.Stage)

	p.host.Push("Put the first back", files{"stet.yaml": policy})
	check(t, p.publish())
	want(t, "warnings", p.warnings(), "")
}

func TestAProposedPolicyWaitsInSetup(t *testing.T) {
	t.Parallel()
	host := githost.New(t, files{"news/launch.yaml": launch})
	p := newPair(t, host, setup.InitOptions{From: host.Bare, Track: true, Branch: "main"})
	p.wantInStep(1, 0)
	publishAsAdmin := func(name content.Workspace) {
		t.Helper()
		_, err := publish.Run(t.Context(), p.as(""), publish.Request{Scope: request.Scope{Workspace: name}})
		check(t, err)
	}
	testsite.Save(t, p.site, "news/new.yaml", "title: New\n")
	publishAsAdmin(testsite.Workspace)
	wantIn(t, p.warnings(), "has no stet.yaml")
	publishAsAdmin(track.Setup)
	p.wantInStep(3, 0)
	wantIn(t, p.hosted("stet.yaml"), "admin")
	want(t, "warnings", p.warnings(), "")
}

func TestARewrittenBranchWaitsForAReset(t *testing.T) {
	for name, rewrite := range map[string]func(*githost.Host){
		"wound back": func(*githost.Host) {},
		"continued":  func(h *githost.Host) { h.Commit("Instead", files{"app.js": "instead()\n"}) },
		"unrelated":  func(h *githost.Host) { h.Dev("commit", "--quiet", "--amend", "--message", "Start anew") },
	} {
		t.Run(name, func(t *testing.T) {
			p := onDisk(t)
			p.save("news/launch.yaml", strings.Replace(launch, "Soon", "Now", 1))
			check(t, p.publish())
			p.save("news/launch.yaml", "title: Launched\nslug: launch\nlead: Now\n")
			p.save("news/new.yaml", "title: New\n")
			check(t, p.publish())
			p.save("news/draft.yaml", "title: Draft\n")
			old := p.host.Git("rev-parse", "main")
			rewrite(p.host)
			p.host.Dev("push", "--quiet", "--force")
			commits := len(strings.Fields(p.host.Git("rev-list", "main")))

			wantRefusal(t, p.publish(), problem.Failed, "rewritten")
			wantIn(t, p.warnings(), "rewritten")
			_, err := track.Sync(t.Context(), p.as("editor"), track.SyncRequest{Reset: true})
			wantRefusal(t, err, problem.Denied)
			result, err := track.Sync(t.Context(), p.as(""), track.SyncRequest{Reset: true})
			check(t, err)
			want(t, "restored", fmt.Sprint(result.Restored), "[spring]")
			p.wantInStep(commits, 3)
			want(t, "live/", testsite.Live(t, p.site, "news/launch.yaml"), launch)
			wantIn(t, githost.Git(t, p.site.Layout.Repo(), "for-each-ref", "refs/stet/upstream/resets"), old)
			want(t, "warnings", p.warnings(), "")

			_, err = workspaces.Update(t.Context(), p.as(""), workspaces.UpdateRequest{Name: testsite.Workspace})
			check(t, err)
			check(t, p.publish())
			p.wantInStep(commits+1, 0)
			want(t, "the record", p.hosted("news/launch.yaml"), "title: Launched\nslug: launch\nlead: Now\n")
			p.wantSound()
		})
	}
}

func TestAnExistingSiteStartsToTrack(t *testing.T) {
	start := func(t *testing.T) *pair {
		t.Parallel()
		host := newHost(t, nil)
		return newPair(t, host, setup.InitOptions{From: host.Bare})
	}
	track := func(p *pair) {
		p.reopen(func(string) string { return fmt.Sprintf("upstream: {url: %q}\n", p.host.Bare) })
	}

	t.Run("behind the host", func(t *testing.T) {
		p := start(t)
		p.save("news/new.yaml", "title: New\n")
		p.host.Push("Go on", files{"app.js": "more()\n"})
		track(p)
		want(t, "the format", formatOf(t, p.site.Layout), "format: 1")
		check(t, p.publish())
		p.wantInStep(3, 0)
		want(t, "the format", formatOf(t, p.site.Layout), "format: 2")
	})
	t.Run("ahead of the host", func(t *testing.T) {
		p := start(t)
		p.save("news/launch.yaml", "title: Launched\nslug: PRIVATE\n")
		check(t, p.publish())
		p.save("news/new.yaml", "title: New\n")
		track(p)
		want(t, "commits sent", p.sync().Sent, 1)
		p.wantInStep(2, 1)
		want(t, "a dropped value on the host", strings.Contains(p.host.Git("cat-file", "--batch-all-objects", "--batch"), "PRIVATE"), false)
		want(t, "the publish's workspace", p.log()[0].Workspace, testsite.Workspace)
		check(t, p.publish())
		p.wantInStep(3, 0)
		p.wantSound()
	})
	t.Run("apart from the host", func(t *testing.T) {
		p := start(t)
		p.save("news/new.yaml", "title: New\n")
		check(t, p.publish())
		p.host.Push("Go on", files{"app.js": "more()\n"})
		track(p)
		wantRefusal(t, p.publish(), problem.Failed, "another history")
	})
}

func TestAPublishNeverUndoesARenameOfOneLanguage(t *testing.T) {
	const translated = "title: Start\nlead: Bald\n"
	for name, c := range map[string]struct {
		rename files
		path   string
	}{
		"the translation": {files{"news/launch.de.yaml": "", "news/start.de.yaml": translated}, "news/start.de.yaml"},
		"the original":    {files{"news/launch.yaml": "", "news/start.yaml": launch}, "news/launch.de.yaml"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			host := newHost(t, files{"stet.yaml": policy + "languages: [en, de]\n", "news/launch.de.yaml": translated})
			p := newPair(t, host, setup.InitOptions{From: host.Bare, Track: true})
			p.save("news/launch.de.yaml", "title: Start\nlead: Jetzt\n")
			host.Push("Rename", c.rename)
			check(t, p.publish())
			want(t, "the publish", host.Git("show", "--format=", "--name-status", "main", "--", "news"), "M\t"+c.path)
		})
	}
}

func TestManyCommitsComeInAndKeepTheirIDs(t *testing.T) {
	const commits = 70 // more than one write takes
	p := onDisk(t)
	var stream strings.Builder
	from := "news/launch.yaml"
	for i := range commits {
		to := fmt.Sprintf("news/launch-%d.yaml", i)
		stream.WriteString("commit refs/heads/main\ncommitter Bot <bot@example.org> 1800000000 +0000\ndata 0\n")
		if i == 0 {
			stream.WriteString("from refs/heads/main^0\n")
		}
		fmt.Fprintf(&stream, "R %s %s\n", from, to)
		from = to
	}
	load := githost.Command(p.host.Bare, "fast-import", "--quiet")
	load.Stdin = strings.NewReader(stream.String())
	check(t, load.Run())

	want(t, "commits taken in", p.sync().Taken, commits)
	want(t, "the ID", p.idOf(content.Path(from)), "news/launch")
	p.wantSound()
}

func TestASiteThatStopsTrackingKeepsItsPinnedPolicyAndItsLog(t *testing.T) {
	p := onDisk(t)
	p.host.Push("Remove the policy", files{"stet.yaml": ""})
	p.sync()
	p.reopen(func(string) string { return "" })
	p.save("news/new.yaml", "title: New\n")
	check(t, p.publish())
	want(t, "the publish's workspace", p.log()[0].Workspace, testsite.Workspace)
	p.save("legal/terms.yaml", "text: None\n")
	wantRefusal(t, p.publish(), problem.Stage)
	want(t, "commits on the host", p.host.Git("rev-list", "--count", "main"), "2")
}
