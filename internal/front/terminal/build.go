package terminal

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/outbound/build"
	"github.com/stet-content/stet/workspace"
)

// Built prints how far a build has come and, if it failed, the end of its log.
func Built(t *Terminal, r workspace.BuildResult) {
	t.buildLine(r.Workspace, r.Build)
	switch r.Build.State {
	case build.Queued:
		t.hint("to see how it is going, run: %s", inWorkspace(problem.Stet("status"), r.Workspace))
	case build.Failed:
		t.logLines("  ", r.Build.Log)
	}
}

// BuildLog prints a build's log.
func BuildLog(t *Terminal, r workspace.BuildResult) { t.logLines("", r.Build.Log) }

// BuildLogCommand returns the command that prints the log of live's build or of a workspace's.
func BuildLogCommand(name workspace.Name) problem.Command {
	return inWorkspace(problem.Stet("build", "--log"), name)
}

func inWorkspace(command problem.Command, name workspace.Name) problem.Command {
	if name == content.Live {
		return command
	}
	return command.With("-w", name)
}

// buildStatus prints the part of status that is about a build, if there is one.
func (t *Terminal) buildStatus(name workspace.Name, b *workspace.Build) {
	if b == nil {
		return
	}
	t.buildLine(name, *b)
	if b.Error != "" {
		t.Line("  %s", b.Error)
		t.logLines("  ", b.Log)
		t.hint("for the whole log, run: %s", BuildLogCommand(name))
	}
	if b.Outdated {
		t.hint("to make the preview again, run: %s", problem.Stet("preview", "--build", "-w", name))
	}
}

func (t *Terminal) buildLine(name workspace.Name, b workspace.Build) {
	if b.URL == "" {
		t.Line("%s", describeBuild(name, b))
	} else {
		t.Line("%s: %s", describeBuild(name, b), b.URL)
	}
}

func describeBuild(name workspace.Name, b workspace.Build) string {
	text := build.HookOf(name) + " " + string(b.State)
	switch b.State {
	case build.Running:
		text += " for " + b.Took().String()
	case build.Succeeded:
		text += " in " + b.Took().String()
	case build.Failed:
		text += " after " + b.Took().String()
	}
	if b.Outdated {
		text += " (outdated)"
	}
	return text
}

// previewLinks prints where each change can be seen in the workspace's preview.
func (t *Terminal) previewLinks(changes []workspace.Change) {
	var rows []row
	for _, c := range changes {
		if c.PreviewURL != "" {
			rows = append(rows, row{{text: string(c.Path)}, {text: c.PreviewURL}})
		}
	}
	t.table("  ", rows)
}

func (t *Terminal) logLines(indent, log string) {
	if log == "" {
		return
	}
	for _, line := range lines(log) {
		t.Line("%s%s", indent, line)
	}
}
