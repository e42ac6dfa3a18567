// Package prose merges and compares Markdown and plain prose by word.
//
// A text is read in two steps. Its lines are sorted into prose, code and blank
// (lines.go), and the lines that matter are then cut into units (units.go): words,
// punctuation, links, whole lines of code, and the ends of blocks. The space
// between words is no unit, so wrapping a paragraph anew changes nothing.
//
// A merge goes by line first (merge.go), and by unit only where lines conflict
// (mergeunits.go). Whatever is in doubt counts as code or as a conflict.
package prose
