package doctor

import (
	"context"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/track"
	"github.com/stet-content/stet/internal/engine/txn"
)

// examineUpstream fetches from the upstream, and moves nothing.
func examineUpstream(ctx context.Context, s *site.Site) Findings {
	f := Findings{Part: Upstream, Examined: s.Upstream.String()}
	_, err := txn.WithUpstream(ctx, s, (*txn.Exchange).Probe)
	f.Faults.Add(problem.From(err)...)
	report, _ := txn.Read(ctx, txn.Operator(s, ""), func(tx *txn.Tx) (txn.Report, error) { // other parts report its faults
		tx.Warn(track.Warnings(tx)...)
		return txn.Report{}, nil
	})
	for _, warning := range report.Warnings {
		if warning != txn.Rewritten() { // which is a fault, if it is still so
			f.Warnings.Add(warning)
		}
	}
	return f
}
