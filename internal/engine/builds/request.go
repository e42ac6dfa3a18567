package builds

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/outbound/build"
	"github.com/stet-content/stet/internal/rules/policy"
)

// StartRequest has the fields of workspace.StartBuild, which documents them.
type StartRequest struct {
	Workspace content.Workspace
}

// ShowRequest has the fields of workspace.ShowBuild, which documents them.
type ShowRequest struct {
	request.Scope
	Record request.Selector
	Log    bool
}

// Result has the fields of workspace.BuildResult, which documents them.
type Result struct {
	txn.Report
	Workspace content.Workspace
	Build     report.Build
	RecordURL string
}

// Start queues a build of live, or a preview of a workspace. With no daemon to
// run it, Start does so, and returns when it has ended.
func Start(ctx context.Context, s txn.Session, r StartRequest) (Result, error) {
	// A build changes no content, so it takes no write lock, and a replica can make one.
	result, err := save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (Result, error) {
		if err := needToStart(w); err != nil {
			return Result{}, err
		}
		w.Tx.Warn(w.UnsavedProblems(txn.Everywhere)...)
		if err := s.Site.Builds.Add(w.Name(), w.Tx.Guard.User); err != nil {
			return Result{}, err
		}
		return Result{Workspace: w.Name(), Build: report.Build{State: build.Queued}}, nil
	})
	if err != nil || s.Site.Running.Load() {
		return result, err
	}

	progress.Report(ctx, "running hooks/"+build.HookOf(result.Workspace), 0, 0)
	work(ctx, s.Site, result.Workspace)
	if err := ctx.Err(); err != nil {
		return result, problem.From(err)
	}
	ended, err := Show(ctx, s, ShowRequest{Scope: request.Scope{Workspace: r.Workspace}})
	result.Build = ended.Build
	return result, err
}

func needToStart(w *txn.Workspace) error {
	tx := w.Tx
	if err := tx.NeedUser(); err != nil {
		return err
	}
	if tx.Session.Preview != "" {
		return problem.New(problem.Denied, "a preview link can only read").Try("sign in with a token of your own")
	}
	if w.IsLive() && !tx.Guard.IsAdmin() {
		return problem.New(problem.Denied, "only an admin may have live built again").Try("ask an admin to run: %s", problem.Stet("build").ByOthers())
	}
	return needHook(w)
}

func needHook(w *txn.Workspace) error {
	if w.Tx.Site.Builds.HasHook(w.Name()) {
		return nil
	}
	hook := build.HookOf(w.Name())
	return problem.New(problem.Usage, "the site has no hooks/%s", hook).
		Try("put an executable there that runs the site's generator in its working folder")
}

// Show describes the latest build of live or of a workspace.
func Show(ctx context.Context, s txn.Session, r ShowRequest) (Result, error) {
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (result Result, err error) {
		if err := w.Tx.NeedUser(); err != nil {
			return Result{}, err
		}
		if err := needHook(w); err != nil {
			return Result{}, err
		}
		latest := report.BuildOf(w)
		if latest == nil {
			return Result{}, problem.New(problem.NotFound, "workspace %s has had no preview", w.Name()).
				Try("make one with: %s", problem.Stet("preview", "--build", "-w", w.Name()))
		}
		result = Result{Workspace: w.Name(), Build: *latest}
		wantsDetails := r.Log || r.Record != ""
		if wantsDetails && !report.SeesBuildLogs(w.Tx) {
			return Result{}, problem.New(problem.Denied, "a build is of the whole site, so its log and address are for those who may read all of it").
				Try("ask an admin")
		}
		if r.Log {
			if result.Build.Log, err = s.Site.Builds.Log(w.Name()); err != nil {
				return Result{}, err
			}
		}
		if r.Record != "" {
			result.RecordURL, err = recordURL(w, r, latest.URL)
		}
		return result, err
	})
}

// recordURL returns the address of one record in the build at base.
func recordURL(w *txn.Workspace, r ShowRequest, base string) (string, error) {
	path, err := lookup.Find(w, r.Scope, r.Record)
	if err != nil {
		return "", err
	}
	if base == "" {
		return "", problem.New(problem.NotFound, "the build has no address").
			Try("it has one once hooks/%s has succeeded, with a URL as its last line", build.HookOf(w.Name()))
	}
	if !w.Live.Policy.TypeOf(path).HasURL() {
		return "", problem.New(problem.NotFound, "it has no type with a url").At(path).
			Try(`give its type one in stet.yaml, as in url: "/news/{slug}/"`)
	}
	if d := w.State.At(path); d != nil {
		if address := report.PreviewURL(w, d); address != "" {
			return address, nil
		}
		return "", problem.New(problem.NotFound, "the preview does not have this draft, or the draft lacks a field of its type's url").At(path).
			Try("to make the preview again, run: %s", problem.Stet("preview", "--build", "-w", w.Name()))
	}
	if address := policy.JoinRoute(base, routeOf(w.Live.Tree, path, w.Live.Key(path).ID)); address != "" {
		return address, nil
	}
	return "", problem.New(problem.NotFound, "it lacks a field of its type's url").At(path).Try("set that field, or change the url in stet.yaml")
}
