package workspace_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/disk/disktest"
	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

// A scene is a small site with one open workspace, for tests that harm it.
type scene struct {
	t    *testing.T
	dir  string
	site *workspace.Site
}

var (
	inSpring = workspace.Scope{Workspace: "spring"}
	madeID   = regexp.MustCompile(`[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}`)
)

const scenePolicy = `format: 1
users: {admin: {admin: true}, editor: {}, counsel: {}}
grants:
  - {to: everyone, allow: [read]}
  - {to: editor, allow: [create, edit, delete], path: /news}
types: {article: {match: "**", unique: [slug], references: [see]}}
stages: [{name: legal, path: /press, reviewers: [counsel]}]
`

func newScene(t *testing.T) *scene {
	source := &scene{t: t, dir: t.TempDir()}
	source.write("stet.yaml", scenePolicy)
	source.write("about.yaml", "id: about\ntitle: About\nslug: about\nsee: launch\n")
	source.write("news/launch.yaml", "id: launch\ntitle: Launch\nslug: launch\n")
	source.write("news/old.yaml", "id: old\ntitle: Old\n")
	source.write("press/report.yaml", "id: report\ntitle: Report\n")
	s := &scene{t: t, dir: filepath.Join(t.TempDir(), "site")}
	_, err := workspace.Init(t.Context(), s.dir, workspace.InitOptions{From: source.dir})
	s.must(err)
	s.open()
	_, err = workspace.CreateWorkspace{Name: "spring"}.Run(t.Context(), s.site.Operator("editor"))
	s.must(err)
	return s
}

// ask runs a request as the admin, and requires it to succeed.
func ask[R any](s *scene, request workspace.Request[R]) R {
	s.t.Helper()
	result, err := request.Run(s.t.Context(), s.site.Operator(""))
	s.must(err)
	return result
}

func (s *scene) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *scene) at(path string) string { return filepath.Join(s.dir, filepath.FromSlash(path)) }

func (s *scene) write(path, text string) {
	s.must(os.MkdirAll(filepath.Dir(s.at(path)), 0o777))
	s.must(os.WriteFile(s.at(path), []byte(text), 0o666))
}

func (s *scene) open() {
	s.t.Helper()
	site, err := workspace.Open(s.t.Context(), s.dir, workspace.Options{NoWait: true})
	s.must(err)
	s.site = site
	s.t.Cleanup(func() { _ = s.close() })
}

func (s *scene) close() error {
	site := s.site
	if s.site = nil; site == nil {
		return nil
	}
	return site.Close()
}

// copy returns an open copy of a closed scene, whose folders Stet has looked at.
func (s *scene) copy(t *testing.T) *scene {
	c := &scene{t: t, dir: t.TempDir()}
	c.must(os.CopyFS(c.dir, os.DirFS(s.dir)))
	defer c.skipSyncs().Recover()
	c.open()
	ask(c, workspace.GetStatus{Scope: inSpring})
	return c
}

// skipSyncs spares the wait for the disk, until Recover.
func (s *scene) skipSyncs() *disktest.Disk { return disktest.Watch(s.t, s.dir, disktest.IOError, 0) }

// reboot is what a restart of the machine changes: live/ is not synced, so its
// memory is good only for the boot that it names.
func (s *scene) reboot() { s.write(".stet/folders/live@.boot", "an earlier boot") }

// A picture is all that users can see of a scene, with nothing that differs from run to run.
type picture map[string]string

func (s *scene) picture() picture {
	s.t.Helper()
	p := picture{}
	status := ask(s, workspace.GetStatus{Scope: inSpring})
	for _, c := range status.Changes {
		p["draft "+string(c.Path)] = fmt.Sprintf("%s %s %v", c.Change, c.Status, c.Stages)
	}
	p["unsaved"] = fmt.Sprint(status.Unsaved)
	for _, folder := range []string{"live", "workspaces"} {
		s.eachFile(folder, func(path, text string) { p[path] = text })
	}
	s.eachFile("set-aside", func(path, text string) { p["set aside "+filepath.Base(path)] = text })
	s.drawBranches(p)
	for name, text := range p {
		p[name] = madeID.ReplaceAllString(text, "ID")
	}
	return p
}

func (s *scene) drawBranches(p picture) {
	r, err := repo.Open(s.at("repo.git"))
	s.must(err)
	defer r.Close()
	for _, branch := range []string{"live", "spring"} {
		tip, err := r.Ref(repo.Ref("refs/heads/" + branch))
		s.must(err)
		commit, err := r.Commit(tip)
		s.must(err)
		files, err := r.Diff(repo.Hash{}, commit.Tree)
		s.must(err)
		for _, file := range files {
			data, err := r.Blob(file.New.Hash)
			s.must(err)
			p[branch+":"+string(file.Path)] = string(data)
		}
		for branch == "live" && len(commit.Parents) > 0 {
			title, _, _ := strings.Cut(commit.Message, "\n")
			p["publishes"] += title + "\n"
			commit, err = r.Commit(commit.Parents[0])
			s.must(err)
		}
	}
}

func (s *scene) eachFile(folder string, visit func(path, text string)) {
	if _, err := os.Stat(s.at(folder)); os.IsNotExist(err) {
		return
	}
	s.must(fs.WalkDir(os.DirFS(s.dir), folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(s.at(path))
		visit(path, string(data))
		return err
	}))
}

// requireHealth runs the doctor, and with it git fsck.
func (s *scene) requireHealth() {
	s.t.Helper()
	result := ask(s, workspace.Doctor{})
	for _, check := range result.Checks {
		if check.Warnings > 0 && check.Name != "watches" { // which are the machine's
			s.t.Fatalf("the doctor warns: %v", result.Warnings)
		}
	}
}
