package review

import "time"

// SetClock replaces the clock that sign-ins and links expire by.
func (b *Browsers) SetClock(now func() time.Time) { b.now = now }
