package settings

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/strict"
)

// maxSize leaves room to multiply a limit without overflow.
const maxSize = 1 << 50

var units = map[string]float64{
	"": 1, "b": 1,
	"kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
}

func readLimits(n strict.Node) content.Limits {
	n.Only("record", "nesting", "aliases", "asset", "push")
	l := content.DefaultLimits()
	l.Record = readSize(n.Get("record"), l.Record)
	l.Nesting = n.Get("nesting").Count(l.Nesting)
	l.Aliases = readSize(n.Get("aliases"), 10*l.Record)
	l.Asset = readSize(n.Get("asset"), l.Asset)
	l.Push = readSize(n.Get("push"), l.Push)
	return l
}

func readSize(n strict.Node, otherwise int64) int64 {
	text, ok := n.Text()
	if !ok {
		return otherwise
	}
	digits := strings.TrimRightFunc(text, unicode.IsLetter)
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	// An unknown unit gives 0, which is refused below.
	size := number * units[strings.ToLower(text[len(digits):])]
	if err == nil && size >= 1 && size <= maxSize {
		return int64(size)
	}
	n.Fault("write a size from 1 byte to 1024TiB, as in 512KiB, 16MiB or 2GiB", "%q is not a size", text)
	return otherwise
}
