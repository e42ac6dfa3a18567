package problem

import "fmt"

// Count returns a number with its noun, as in "1 record" and "2 records".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// TooLarge is the problem of a file that is past a size limit, given with its
// name under limits in server.yaml. The caller adds the path and the hint.
func TooLarge(limit int64, name string) Problem {
	return New(Invalid, "the file is larger than the %s limit of %d bytes", name, limit)
}
