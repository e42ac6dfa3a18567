package review

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/workspace"
)

const (
	maxPendingLines = 8
	maxPublishes    = 5
)

type homePage struct {
	Stream     stream
	Waiting    []*waitingRow
	Scheduled  pendingList
	Expiring   expiryList
	Workspaces []workspaceLine
	Publishes  []publishLine
	Build      *workspace.Build
	Health     []healthLine
	Version    string
}

type pendingList struct {
	Lines []pendingLine
	More  int
}

type pendingLine struct {
	workspace.Pending
	recordLink
}

type workspaceLine struct {
	workspace.Summary
	Link string
	Tabs []tab
}

type healthLine struct {
	Name, State string
	OK          bool
}

// A stream tells the page's script where to listen for later events, and for which types.
type stream struct{ Link, Types string }

// refreshEvents change what a page shows. Every other event comes together with "saved".
var refreshEvents = []status.Event{
	status.Saved, status.EventPublished, status.Approved, status.Moved, status.Deleted, status.Discarded, status.ScheduleRefused,
	status.ExpirySet, status.ExpiryWithdrawn, status.ExpiryRefused,
	status.Commented, journal.WorkspaceCreated, journal.WorkspaceChanged, journal.WorkspaceDeleted, journal.Missed,
}

// stream must be called before the page's content is read, or an event between the two is lost.
func (v Visit) stream() (stream, error) {
	now, err := ask(v, workspace.Events{})
	link := v.link(api.EventStream.Path, map[string][]string{api.LastEventParameter: {now.Next.String()}})
	return stream{link, strings.Trim(fmt.Sprint(refreshEvents), "[]")}, err
}

// Home shows what waits for the visitor, and how the site is doing.
func Home(v Visit) error {
	stream, err := v.stream()
	if err != nil {
		return err
	}
	site, err := ask(v, workspace.GetStatus{})
	if err != nil {
		return err
	}
	log, err := ask(v, workspace.Log{Limit: maxPublishes})
	if err != nil {
		return err
	}
	health, err := ask(v, workspace.Health{})
	if err != nil {
		return err
	}
	slices.SortStableFunc(site.Scheduled, func(a, b workspace.Pending) int { return a.At.Compare(*b.At) })
	page := homePage{Stream: stream, Build: health.Build, Health: healthLines(health), Version: api.Version()}
	if page.Waiting, err = waitingRows(v, site); err != nil {
		return err
	}
	if page.Scheduled, err = v.pendingList(site.Scheduled); err != nil {
		return err
	}
	if page.Expiring, err = v.expiryList(site.Expiring); err != nil {
		return err
	}
	if page.Publishes, err = publishLines(v, log.Publishes, maxNamed); err != nil {
		return err
	}
	for _, w := range site.Workspaces {
		page.Workspaces = append(page.Workspaces, workspaceLine{w, v.linkTo(place{Workspace: w.Name}), statusTabs(v, w)})
	}
	return v.render(http.StatusOK, "home", "Overview", page)
}

func (v Visit) pendingList(all []workspace.Pending) (pendingList, error) {
	list := pendingList{More: max(len(all)-maxPendingLines, 0)}
	for _, p := range all[:len(all)-list.More] {
		links, err := draftLinks(v, p.Workspace, []workspace.Change{p.Change})
		if err != nil {
			return list, err
		}
		list.Lines = append(list.Lines, pendingLine{p, links[0]})
	}
	return list, nil
}

func healthLines(h workspace.HealthResult) []healthLine {
	folders := healthLine{"Folders", "Watched", h.Watcher.OK}
	if h.Watcher.Mode == "polling" {
		folders.State = "Polled"
	}
	if !folders.OK {
		folders.State = "Not watched"
	}
	scheduler := healthLine{"Scheduler", "Running", h.Scheduler.OK && h.Scheduler.Refused == 0}
	if !h.Scheduler.OK {
		scheduler.State = "Stopped"
	} else if h.Scheduler.Refused > 0 {
		scheduler.State = count(h.Scheduler.Refused, "change") + " refused"
	}
	content := healthLine{"Live", count(h.Records, "record") + ", " + count(h.Assets, "asset"), true}
	lines := slices.Concat([]healthLine{content, folders, scheduler}, copyLine("Webhooks", h.Webhooks), copyLine("Mirrors", h.Mirrors))
	if h.Mail != nil {
		lines = append(lines, copyLine("Mail", []workspace.CopyHealth{*h.Mail})...)
	}
	return lines
}

// copyLine sums up the webhooks, the mirrors or the mail. It returns no line if there are none.
func copyLine(name string, copies []workspace.CopyHealth) []healthLine {
	if len(copies) == 0 {
		return nil
	}
	failing, lag := 0, 0.0
	for _, c := range copies {
		if !c.OK {
			failing++
			lag = max(lag, c.Lag)
		}
	}
	if failing == 0 {
		return []healthLine{{name, "Up to date", true}}
	}
	return []healthLine{{name, fmt.Sprintf("%d of %d failing, %s behind", failing, len(copies), time.Duration(lag)*time.Second), false}}
}
