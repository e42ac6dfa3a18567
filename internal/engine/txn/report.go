package txn

import "github.com/stet-content/stet/internal/base/problem"

// A Report is what a request has to say beside its result.
type Report struct {
	Warnings problem.List `json:"warnings"`
	Notes    []string     `json:"notes,omitempty"`
}

func (r *Report) report() *Report { return r }

// Reporting is a pointer to a result, which embeds a Report.
type Reporting[R any] interface {
	*R
	report() *Report
}
