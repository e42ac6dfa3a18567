package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/stet-content/stet/internal/content"
	"github.com/stet-content/stet/internal/layout"
	"github.com/stet-content/stet/internal/problem"
	"github.com/stet-content/stet/internal/settings"
	"github.com/stet-content/stet/internal/when"
	"github.com/stet-content/stet/workspace"
)

// readContent reads what --file names, or returns nil without that flag. It
// is called before connecting: a pipe may be fed by a command that needs the site.
func (g globals) readContent(name string) (*[]byte, error) {
	if name == "" {
		return nil, nil
	}
	limits, err := g.limits()
	if err != nil {
		return nil, err
	}
	data, err := readFile(name, max(limits.Record, limits.Asset))
	return &data, err
}

// limits returns the site's limits. A remote site's are not known, so its
// server is left to refuse what is too large.
func (g globals) limits() (content.Limits, error) {
	here, found := layout.Find(g.startDir())
	if !found || g.serverURL() != "" {
		limits := content.DefaultLimits()
		limits.Asset = limits.Push
		return limits, nil
	}
	s, err := settings.Load(here.Site.Settings())
	return s.Limits, err
}

// readFile reads a file named on the command line, or standard input for "-".
func readFile(name string, limit int64) ([]byte, error) {
	file := os.Stdin
	if name != "-" {
		var err error
		if file, err = os.Open(name); err != nil {
			return nil, unreadable(name, err)
		}
		defer file.Close()
	}
	tooLarge := problem.New(problem.Invalid, "the file is larger than the limit of %d MiB", limit>>20).
		At(content.Path(name)).Try("make it smaller, or raise limits in the site's server.yaml")
	if info, err := file.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, unreadable(name, err)
	}
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, nil
}

func unreadable(name string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return problem.New(problem.Usage, "cannot read the file: %v", err).At(content.Path(name)).
		Try("name a file from the current folder; -C does not apply to it")
}

// absoluteTime turns --at into RFC 3339 here, as the server may be in another zone.
func absoluteTime(text workspace.When) (workspace.When, error) {
	if text == "" {
		return "", nil
	}
	at, err := when.Parse(string(text), time.Now())
	return workspace.When(at.Format(time.RFC3339Nano)), err
}
