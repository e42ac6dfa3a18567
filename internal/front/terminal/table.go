package terminal

import (
	"strings"

	"github.com/rivo/uniseg"
)

// widestColumn keeps one long cell from pushing every other row aside.
const widestColumn = 60

type row []span

// table prints rows in aligned columns, leaving out any that is all empty.
func (t *Terminal) table(indent string, rows []row) {
	var widths []int
	for _, r := range rows {
		for i, cell := range r.trimmed() {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], min(width(cell), widestColumn))
		}
	}
	for _, r := range rows {
		spans, gap := []span{}, indent
		for i, cell := range r.trimmed() {
			if widths[i] > 0 {
				spans = append(spans, span{text: gap}, cell)
				gap = strings.Repeat(" ", max(widths[i]-width(cell), 0)+2)
			}
		}
		t.out.line(spans...)
	}
}

func (r row) trimmed() row {
	for len(r) > 0 && r[len(r)-1].text == "" {
		r = r[:len(r)-1]
	}
	return r
}

func width(cell span) int { return uniseg.StringWidth(visible(cell.text)) }
