package doctor

import (
	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/site"
)

// examineDeliveries warns of each webhook, mirror and mail server whose last attempt failed.
func examineDeliveries(s *site.Site) Findings {
	webhooks, mirrors := s.Outbox.Health(true)
	f := Findings{Part: Deliveries, Examined: problem.Count(len(webhooks), "webhook") + ", " + problem.Count(len(mirrors), "mirror")}
	examine := func(kind string, all []backoff.Health) {
		for _, h := range all {
			if h.Error != "" {
				f.Warnings.Add(finding("the %s %s is failing: %s", kind, h.URL, h.Error).
					Try("check the receiver, and its url in server.yaml; the daemon keeps trying"))
			}
		}
	}
	examine("webhook", webhooks)
	examine("mirror", mirrors)
	if mail := s.Outbox.MailHealth(true); mail != nil {
		f.Examined += ", 1 mail server"
		if mail.Error != "" {
			f.Warnings.Add(finding("mail through %s is failing: %s", mail.URL, mail.Error).
				Try("check mail in server.yaml, and the users' addresses in stet.yaml; the daemon keeps trying what it has not given up"))
		}
	}
	return f
}
