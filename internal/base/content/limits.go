package content

// Limits bound what Stet accepts. Sizes are in bytes.
type Limits struct {
	Record  int64
	Nesting int
	Aliases int64 // a record's size once its aliases are expanded
	Asset   int64
	Push    int64
}

// DefaultLimits apply unless server.yaml raises them.
func DefaultLimits() Limits {
	const record = 8 << 20
	return Limits{Record: record, Nesting: 100, Aliases: 10 * record, Asset: 100 << 20, Push: 2 << 30}
}
