package when

import (
	"os"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/lazy"
)

// meansUTC matches the values of TZ that name UTC, with or without a zone database.
var meansUTC = lazy.Regexp(`^(|(Etc/)?(UTC|UCT|GMT|Universal|Zulu)([+-]?0+)?)$`)

// unusableZone returns the value of TZ if zone is the local one, and is UTC only
// because Go could not use that value. Otherwise it returns "".
func unusableZone(zone *time.Location) string {
	named := os.Getenv("TZ")
	if zone != time.Local || zone.String() != "UTC" || meansUTC().MatchString(strings.TrimPrefix(named, ":")) {
		return ""
	}
	return named
}
