// Package outbox is everything that leaves a site after a change: the journal
// of events, and the webhooks, mail and mirrors that follow it.
package outbox

import (
	"context"
	"fmt"
	"log/slog"
	"sync"

	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/outbound/gitremote"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/outbound/mail"
	"github.com/stet-content/stet/internal/outbound/mirror"
	"github.com/stet-content/stet/internal/outbound/webhook"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

// An Outbox belongs to the process that holds the site.
type Outbox struct {
	*journal.Journal
	webhooks []*webhook.Sender
	mirrors  []*mirror.Mirror
	mail     *mail.Sender // nil without a mail server
}

// Open opens a site's outbox, and adds any publish that a crash kept out of it.
func Open(site layout.Site, config settings.Settings, r *repo.Repo, log *slog.Logger) (*Outbox, error) {
	live, err := r.Ref(gitremote.Live)
	if err != nil {
		return nil, err
	}
	j, err := journal.Open(site.Private("events"), live)
	if err != nil {
		return nil, cannotOpen(site.Private("events"), err)
	}
	j.SetAddress(config.PublicURL())
	o := &Outbox{Journal: j}
	if o.webhooks, err = webhook.Open(site.Private("webhooks"), config.Webhooks, j, log); err != nil {
		j.Close()
		return nil, cannotOpen(site.Private("webhooks"), err)
	}
	if config.Primary == "" { // a replica's primary has mailed its events already
		if o.mail, err = mail.Open(site.Private("mail.json"), config.Mail, j, tracking.Latest{Repo: r}, log); err != nil {
			j.Close()
			return nil, fmt.Errorf("cannot start the queue of mail: %w", err)
		}
	}
	for _, m := range config.Mirrors {
		o.mirrors = append(o.mirrors, mirror.New(m, r, j, log))
	}
	if err := j.Recover(tracking.Latest{Repo: r}, live); err != nil {
		log.Warn("cannot record a publish's events; the next write tries again", "error", err)
	}
	return o, nil
}

func cannotOpen(dir string, err error) error {
	return fmt.Errorf("%w: %w", problem.New(problem.Failed, "cannot keep events: %v", err).
		Try("make %s a folder that this user can write, or remove it and the undelivered events with it", dir), err)
}

// Run delivers to the webhooks, sends mail and pushes to the mirrors until ctx ends.
func (o *Outbox) Run(ctx context.Context, readers mail.Site) {
	var work sync.WaitGroup
	if o.mail != nil {
		work.Go(func() { o.mail.Run(ctx, readers) })
	}
	for _, w := range o.webhooks {
		work.Go(func() { w.Run(ctx) })
	}
	for _, m := range o.mirrors {
		work.Go(func() { m.Run(ctx) })
	}
	work.Wait()
}

// MailHealth is Health for mail. It returns nil if the site sends none.
func (o *Outbox) MailHealth(admin bool) *backoff.Health {
	if o.mail == nil {
		return nil
	}
	return new(o.mail.Health().For(admin))
}

// Health reports on each webhook and mirror in server.yaml's order, with addresses and errors only for an admin.
func (o *Outbox) Health(admin bool) (webhooks, mirrors []backoff.Health) {
	for _, w := range o.webhooks {
		webhooks = append(webhooks, w.Health().For(admin))
	}
	for _, m := range o.mirrors {
		mirrors = append(mirrors, m.Health().For(admin))
	}
	return webhooks, mirrors
}
