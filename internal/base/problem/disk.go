package problem

import "strings"

// A diskFault is a state of the disk that can fail any operation.
type diskFault struct {
	symptoms []string // the system's words for it, in lower case
	cause    string
	hint     string
}

var diskFaults = []diskFault{
	{
		symptoms: []string{"no space left on device", "not enough space on the disk"},
		cause:    "the disk is full",
		hint:     "free some space on it and try again; what was saved or published is intact",
	},
	{
		symptoms: []string{"disk quota exceeded", "disc quota exceeded"},
		cause:    "the disk is full, by this user's quota",
		hint:     "free some space or raise the quota, and try again; what was saved or published is intact",
	},
	{
		symptoms: []string{"read-only file system", "media is write protected"},
		cause:    "the disk is read-only",
		hint:     "mount it for writing, or copy the site to a disk that is; if it turned read-only by itself, check it first",
	},
}

// withDiskFault returns p with a full or read-only disk named as its cause, if it
// is. The hint goes too: it was written for other causes. This goes by the
// message, since the error may be git's, and most are text by the time they are problems.
func (p Problem) withDiskFault() Problem {
	if p.Kind != Failed {
		return p
	}
	message := strings.ToLower(p.Message)
	if strings.Contains(message, "remote:") {
		return p // another machine's disk
	}
	for _, fault := range diskFaults {
		for _, symptom := range fault.symptoms {
			if !strings.Contains(message, symptom) {
				continue
			}
			if !strings.Contains(message, fault.cause) {
				p.Message = fault.cause + ": " + p.Message
			}
			return p.Try("%s", fault.hint)
		}
	}
	return p
}
