// Package build runs the operator's build and preview hooks. Live and each
// workspace have a folder under builds/, with a Git checkout, a log, and the
// record of the last run. All of it can be made again, so it is not backed up.
package build

import (
	"encoding/json"
	"os"
	"path/filepath"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/repo"
)

// A State says how far a build has come.
type State string

// The states.
const (
	Queued    State = "queued"
	Running   State = "running"
	Succeeded State = "succeeded"
	Failed    State = "failed"
)

// A Record describes the latest run for live or a workspace, and whether
// another is wanted. The zero Record is that of one that was never built.
type Record struct {
	// Pending says that a run is wanted that has not begun, and Actor who asked for it.
	Pending bool         `json:"pending,omitempty"`
	Actor   content.User `json:"actor,omitempty"`

	State    State         `json:"state,omitempty"` // never Queued
	Started  time.Time     `json:"started,omitzero"`
	Duration time.Duration `json:"duration_ns,omitempty"`
	Source   Source        `json:"source,omitzero"`
	Commit   repo.Hash     `json:"commit,omitzero"`
	// Error says why the run failed, and Tail has the last lines of its log.
	Error string `json:"error,omitempty"`
	Tail  string `json:"tail,omitempty"`
	// Terminated says that someone else ended the hook, as a service manager does when it stops the daemon.
	Terminated bool `json:"terminated,omitempty"`

	// URL is the build's address, and Routes leads from there to each draft, by its path.
	// Both stay while the next run is under way.
	URL    string                  `json:"url,omitempty"`
	Routes map[content.Path]string `json:"routes,omitempty"`
}

// A Source is what a run was made from.
type Source struct {
	Live   repo.Hash      `json:"live,omitzero"`
	Drafts content.Digest `json:"drafts,omitempty"`
}

// A folder holds all that belongs to the builds of live or of one workspace.
type folder string

func (f folder) checkout() string { return filepath.Join(string(f), "checkout") }
func (f folder) log() string      { return filepath.Join(string(f), "log") }
func (f folder) record() string   { return filepath.Join(string(f), "state.json") }
func (f folder) lock() string     { return filepath.Join(string(f), "running") }

// load reads the record. One that is missing or damaged is as good as none.
func (f folder) load() Record {
	var r Record
	data, err := os.ReadFile(f.record())
	if err != nil || json.Unmarshal(data, &r) != nil {
		return Record{}
	}
	r.Pending = r.Pending || r.Terminated
	return r.interrupted()
}

// interrupted returns the record with its run, if that has not ended, queued again.
func (r Record) interrupted() Record {
	if r.State == Running {
		r.State = ""
		r.Pending = true
	}
	return r
}

func (f folder) save(r Record) error {
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	if err := disk.MkdirAll(string(f), 0o777); err != nil {
		return err
	}
	return disk.WriteFile(f.record(), append(data, '\n'), 0o600)
}
