package api

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

// GetLimits asks what the site accepts, so that a client need not hold a file that will be refused.
type GetLimits struct{}

// LimitsResult has the keys of limits in server.yaml. Sizes are in bytes.
type LimitsResult struct {
	workspace.Report
	Record  int64 `json:"record"`
	Nesting int   `json:"nesting"`
	Aliases int64 `json:"aliases"`
	Asset   int64 `json:"asset"`
	Push    int64 `json:"push"`
}

// Run gives the limits in force.
func (GetLimits) Run(ctx context.Context, s workspace.Session) (LimitsResult, error) {
	l := hostOf(ctx).Limits
	if l == (content.Limits{}) { // there is no daemon
		config, err := settings.Load(layout.Site(s.Site().Dir()).Settings())
		if err != nil {
			return LimitsResult{}, err
		}
		l = config.Limits
	}
	return LimitsResult{Record: l.Record, Nesting: l.Nesting, Aliases: l.Aliases, Asset: l.Asset, Push: l.Push}, nil
}
