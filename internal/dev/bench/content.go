package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A shape says what a generated site holds.
type shape struct {
	name       string // in the -sizes flag
	title      string // in the table
	records    int
	perFolder  int
	past       int // publishes in its history
	workspaces int // idle ones, beside those that the measures use
	tracks     bool
}

func (s shape) String() string { return s.name }

var (
	small  = shape{name: "1k", title: "1,000", records: 1000, perFolder: 100}
	medium = shape{name: "10k", title: "10,000", records: 10_000, perFolder: 100}
	large  = shape{name: "100k", title: "100,000", records: 100_000, perFolder: 100}
	huge   = shape{name: "1m", title: "1,000,000", records: 1_000_000, perFolder: 100}
	flat   = shape{name: "flat", title: "10,000 in one folder", records: 10_000, perFolder: 10_000}
	aged   = shape{name: "aged", records: 100_000, perFolder: 100, past: 50_000, workspaces: 200}

	compared = []shape{small, medium, large, huge, flat}
)

const (
	authors           = 50
	foldersPerSection = 32
	leastRecordSize   = 800
)

// The editor is no admin, so that the permission checks are measured too.
const policyText = `format: 1
users:
  admin: {admin: true}
  editor: {groups: [editors]}
  counsel: {groups: [legal]}
grants:
  - {to: everyone, allow: [read]}
  - {to: editors, allow: [create, edit, move, delete, publish], path: /news}
types:
  article:
    match: news/**
    unique: [slug, {field: title, within: folder, on_publish: update}]
    references: [author, related]
    schema: schemas/article.json
stages:
  - {name: legal, path: /press, reviewers: [legal]}
`

const schemaText = `{
  "type": "object",
  "required": ["id", "slug", "title", "author", "body"],
  "properties": {
    "slug": {"type": "string", "pattern": "^[a-z0-9-]+$"},
    "title": {"type": "string", "maxLength": 200},
    "tags": {"type": "array", "items": {"type": "string"}},
    "weight": {"type": "integer"},
    "body": {"type": "string"}
  }
}
`

var words = strings.Fields(`about across after archive autumn before between board borrow branch
	catalogue children city club collection community council desk early evening every exhibition
	family film floor free from garden guide hall harbour history hours island journal late lecture
	library local map meeting member morning museum music new north notice open paper people poetry
	print public quiet reader reading record river room school season shelf spring story street
	study summer talk the ticket town under visit volunteer walk week winter with workshop year`)

// A file is a path and what it holds.
type file struct{ path, text string }

func recordID(n int) string { return fmt.Sprintf("r%06d", n) }

// record returns the nth record, of about 1 kB. Its revisions differ in one field.
func (s shape) record(n int, revision string) file {
	random := rand.New(rand.NewPCG(uint64(n), 0))
	phrase := func(length int) string {
		picked := make([]string, length)
		for i := range picked {
			picked[i] = words[random.IntN(len(words))]
		}
		return strings.Join(picked, " ")
	}
	var text strings.Builder
	fmt.Fprintf(&text, "id: %s\nslug: article-%d\ntitle: \"Article %[2]d: %s\"\n", recordID(n), n, phrase(4))
	fmt.Fprintf(&text, "author: author-%d\ndate: 2026-%02d-%02d\nweight: %d\n", n%authors, 1+n%12, 1+n%28, n%100)
	fmt.Fprintf(&text, "tags: [%s, %s, %s]\n", phrase(1), phrase(1), phrase(1))
	fmt.Fprintf(&text, "related:\n  - %s\n  - %s\n", recordID(random.IntN(s.records)), recordID(random.IntN(s.records)))
	fmt.Fprintf(&text, "\n# Shown in search results.\nseo:\n  title: %s\n  description: %s\n", phrase(4), phrase(12))
	fmt.Fprintf(&text, "summary: Revision %s\nbody: |\n", revision)
	for range 8 {
		fmt.Fprintf(&text, "  %s.\n", phrase(12))
	}
	return file{s.path(n), text.String()}
}

func (s shape) path(n int) string {
	folder := n / s.perFolder
	return fmt.Sprintf("news/s%02d/p%04d/%s.yaml", folder/foldersPerSection, folder, recordID(n))
}

// files yields all that the site starts with.
func (s shape) files(yield func(file) bool) {
	if !yield(file{"stet.yaml", policyText}) || !yield(file{"schemas/article.json", schemaText}) {
		return
	}
	for n := range authors {
		if !yield(file{fmt.Sprintf("authors/author-%d.yaml", n), fmt.Sprintf("id: author-%d\ntitle: Desk %[1]d\n", n)}) {
			return
		}
	}
	for n := range s.records {
		if !yield(s.record(n, "0")) {
			return
		}
	}
}

// revise returns new revisions of count different records, from all over the site.
func (s shape) revise(count int) []file {
	revision := fmt.Sprintf("%016x", rand.Uint64())
	var files []file
	picked := map[int]bool{}
	for len(files) < count {
		if n := rand.IntN(s.records); !picked[n] {
			picked[n] = true
			files = append(files, s.record(n, revision))
		}
	}
	return files
}
