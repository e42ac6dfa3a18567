package terminal

import "github.com/stet-content/stet/workspace"

// Diagnosis prints one line for each part of a site that doctor examined.
func Diagnosis(t *Terminal, r workspace.DoctorResult) {
	for _, check := range r.Checks {
		verdict := "ok"
		if check.Problems > 0 {
			verdict = "failed"
		} else if check.Warnings > 0 {
			verdict = "warning"
		}
		t.Line("%-7s  %-10s  %s", verdict, check.Name, check.Examined)
	}
}
