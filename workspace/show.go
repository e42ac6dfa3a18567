package workspace

import (
	"context"
	"encoding/json"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Show reads one record or asset.
type Show struct {
	Scope
	Record  Selector `json:"record"`
	Version Version  `json:"version,omitempty"`
	// Field narrows Content and Fields to one field's value.
	Field Field `json:"field,omitempty"`
}

// A ShowResult is one version of a file.
type ShowResult struct {
	Report
	ID     ID        `json:"id"`
	Lang   Lang      `json:"lang,omitempty"`
	Path   Path      `json:"path"`
	Type   TypeName  `json:"type,omitempty"`
	Status Status    `json:"status"`
	File   repo.File `json:"file"`
	// Content is the file's exact bytes.
	Content []byte `json:"content"`
	// Fields is the record's value. It is null for an asset or a broken record.
	Fields json.RawMessage `json:"fields"`
	Body   string          `json:"body,omitempty"`
	// ReadOnly lists the fields that a publish from this workspace would not change.
	ReadOnly []Field `json:"read_only,omitempty"`
}

// Run reads the file.
func (r Show) Run(ctx context.Context, s Session) (ShowResult, error) {
	return readIn(ctx, s, r.Workspace, func(b *branch) (ShowResult, error) {
		if r.Version != "" {
			return showVersion(b, r)
		}
		d, err := b.findRecord(r.Scope, r.Record)
		if !b.isLive() && (err != nil || b.unversioned(d.Path())) {
			// A workspace has only a copy of what is unversioned, and perhaps an old one.
			live := b.op.liveBranch()
			if onLive, liveErr := live.findRecord(r.Scope, r.Record); liveErr == nil && live.unversioned(onLive.Path()) {
				b, d, err = live, onLive, nil
			}
		}
		if err != nil {
			return ShowResult{}, err
		}
		return showFile(b, ShowResult{ID: d.ID, Lang: d.Lang, Status: b.review(d).Status, ReadOnly: b.readOnly(d)}, d.Work, r.Field)
	})
}

func showVersion(b *branch, r Show) (ShowResult, error) {
	key, v, err := findVersion(b, r.Scope, r.Record, r.Version)
	if err != nil {
		return ShowResult{}, err
	}
	result := ShowResult{ID: key.ID, Lang: key.Lang, Status: v.Status}
	if d, err := b.findRecord(r.Scope, r.Record); err == nil {
		result.ReadOnly = b.readOnly(d)
	}
	if v.Kind == draft.Deleted {
		b.op.note("this version deletes the record; shown is what it held")
	}
	return showFile(b, result, v.File, r.Field)
}

// showFile completes a result with a file.
func showFile(b *branch, result ShowResult, file draft.Placed, field Field) (ShowResult, error) {
	result.Path, result.Type = file.Path, b.Live.Policy.TypeOf(file.Path).Name
	result.File, result.Content = file.File, b.Work.Data(file.File)
	err := parseInto(b, &result, field)
	return result, err
}

func (b *branch) readOnly(d *draft.Draft) []Field {
	if b.isLive() {
		return nil
	}
	live := b.Counterpart(d)
	var fields []Field
	if live != nil && live.HoldsID {
		fields = append(fields, Field(live.Type.ID.String()))
	}
	for _, field := range merge.KeptFields(live) {
		fields = append(fields, Field(field.String()))
	}
	return fields
}

func parseInto(b *branch, result *ShowResult, fieldName Field) error {
	if !result.File.Mode.IsFile() || !record.IsRecord(result.Path, result.Content) && !result.Path.IsYAML() {
		if fieldName != "" {
			return noFields(result.Path)
		}
		return nil
	}
	parsed, err := record.Parse(result.Path, result.Content, b.Work.Limits)
	if err != nil && fieldName == "" {
		b.op.warn(problem.From(err)...)
		return nil
	} else if err != nil {
		return err
	}
	b.op.warn(parsed.Warnings...)
	value := parsed.Root
	switch fieldName {
	case "":
		result.Body = parsed.Body
	case record.BodyField:
		value, result.Content = &record.Value{Kind: record.String, Text: parsed.Body}, []byte(parsed.Body)
	default:
		if value, err = fieldOf(parsed.Root, result.Path, fieldName); err != nil {
			return err
		}
		if result.Content = []byte(value.String()); len(result.Content) == 0 || result.Content[len(result.Content)-1] != '\n' {
			result.Content = append(result.Content, '\n')
		}
	}
	result.Fields, err = value.MarshalJSON()
	return err
}

func noFields(path Path) error {
	return problem.New(problem.Usage, "it is an asset, and has no fields").At(path).
		Try("a record is a .yaml or .yml file, or a .md file with front matter")
}

func fieldOf(root *record.Value, path Path, name Field) (*record.Value, error) {
	field, err := record.ParseField(string(name))
	if err != nil {
		return nil, err
	}
	if value := root.At(field); value != nil {
		return value, nil
	}
	refusal := problem.New(problem.NotFound, "the record has no such field").At(path).In(string(name), 0).Try("to see all its fields, run: stet show %s", problem.Shell(path))
	if parent := root.At(field[:len(field)-1]); parent != nil {
		var keys []string
		for _, pair := range parent.Pairs {
			keys = append(keys, pair.Key)
		}
		if nearest, near := problem.Nearest(field[len(field)-1].Key, keys); near {
			refusal = refusal.Try("did you mean %s?", append(field[:len(field)-1:len(field)-1], record.Key(nearest)...))
		}
	}
	return nil, refusal
}
