// Package record reads, edits, compares and merges records. An edit or a merge
// keeps every byte that it has no reason to change, and its result is parsed
// again before it is trusted.
//
// The rules here are the same for every format. They work on two things that a
// format supplies: the values that a file means (package value), and a tree of
// how they are written (package syntax). A file passes through these steps:
//
//	bytes     charset.Decode: the encoding and the line ends
//	text      syntax.Format.Split: front matter and body
//	fields    syntax.Language.Parse: values, which is all that [Parse] needs
//	tree      syntax.Language.Scan: what [Set], [Unset], [CopyField] and [Merge] change
//
// The way back is Write, Join and Encode, and then the check in document.verified.
//
// # Adding a format
//
// Write a package beside yaml, json, toml and markdown, and add a line to the table in formats.go.
//
//   - A data file such as JSON is a syntax.Language, wrapped in syntax.DataFormat.
//     If its values can span lines without brackets, as TOML's tables do, it is
//     also a syntax.BlockLanguage.
//   - A file with front matter is a syntax.BodyFormat, whose Split names the
//     language of the front matter.
//
// The tree nests as the values do, even where the text does not. A language that
// can write one map in several places, as TOML can, gathers it into one Node, and
// keeps in the root's syntax.Origin what it needs to write the parts back where they were.
//
// Brackets are alike in every language: syntax.Node.WriteFlow writes them. The
// smallest complete language is the one in formats_test.go.
//
// Prose that both sides of a merge changed goes to package prose, in every format.
package record
