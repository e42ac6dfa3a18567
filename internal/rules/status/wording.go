package status

import "strconv"

// Outstanding words what a stage still needs, as in "2 more approvals".
func Outstanding(given, needed int) string {
	text := strconv.Itoa(needed - given)
	if given > 0 {
		text += " more"
	}
	if needed-given == 1 {
		return text + " approval"
	}
	return text + " approvals"
}
