package inspect

import (
	"context"
	"encoding/json"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/versions"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// ShowRequest has the fields of workspace.Show, which documents them.
type ShowRequest struct {
	request.Scope
	Record  request.Selector
	Version content.Version
	Field   request.Field
}

// ShowResult has the fields of workspace.ShowResult, which documents them.
type ShowResult struct {
	txn.Report
	ID       content.ID
	Lang     content.Lang
	Path     content.Path
	Type     content.TypeName
	Status   status.Status
	File     repo.File
	Content  []byte
	Fields   json.RawMessage
	Body     string
	ReadOnly []request.Field
}

// Show reads the file.
func Show(ctx context.Context, s txn.Session, r ShowRequest) (ShowResult, error) {
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (ShowResult, error) {
		if r.Version != "" {
			return showVersion(w, r)
		}
		d, err := lookup.Record(w, r.Scope, r.Record)
		if !w.IsLive() && (err != nil || lookup.Unversioned(w, d.Path())) {
			// A workspace has only a copy of what is unversioned, and perhaps an old one.
			live := w.Tx.LiveWorkspace()
			if onLive, liveErr := lookup.Record(live, r.Scope, r.Record); liveErr == nil && lookup.Unversioned(live, onLive.Path()) {
				w, d, err = live, onLive, nil
			}
		}
		if err != nil {
			return ShowResult{}, err
		}
		return showFile(w, ShowResult{ID: d.ID, Lang: d.Lang, Status: w.Review(d).Status, ReadOnly: readOnly(w, d)}, d.Work, r.Field)
	})
}

func showVersion(w *txn.Workspace, r ShowRequest) (ShowResult, error) {
	key, v, err := versions.FindVersion(w, r.Scope, r.Record, r.Version)
	if err != nil {
		return ShowResult{}, err
	}
	result := ShowResult{ID: key.ID, Lang: key.Lang, Status: v.Status}
	if d, err := lookup.Record(w, r.Scope, r.Record); err == nil {
		result.ReadOnly = readOnly(w, d)
	}
	if v.Kind == draft.Deleted {
		w.Tx.Note("this version deletes the record; shown is what it held")
	}
	return showFile(w, result, v.File, r.Field)
}

// showFile completes a result with a file.
func showFile(w *txn.Workspace, result ShowResult, file draft.Placed, field request.Field) (ShowResult, error) {
	result.Path, result.Type = file.Path, w.Live.Policy.TypeOf(file.Path).Name
	result.File, result.Content = file.File, w.Work.Data(file.File)
	err := parseInto(w, &result, field)
	return result, err
}

func readOnly(w *txn.Workspace, d *draft.Draft) []request.Field {
	if w.IsLive() {
		return nil
	}
	live := w.Counterpart(d)
	var fields []request.Field
	if live != nil && live.HoldsID {
		fields = append(fields, request.Field(live.Type.ID.String()))
	}
	for _, field := range merge.KeptFields(live) {
		fields = append(fields, request.Field(field.String()))
	}
	return fields
}

func parseInto(w *txn.Workspace, result *ShowResult, fieldName request.Field) error {
	if !result.File.Mode.IsFile() || !record.IsRecord(result.Path, result.Content) && !result.Path.IsYAML() {
		if fieldName != "" {
			return lookup.NoFields(result.Path)
		}
		return nil
	}
	parsed, err := record.Parse(result.Path, result.Content, w.Work.Limits)
	if err != nil && fieldName == "" {
		w.Tx.Warn(problem.From(err)...)
		return nil
	} else if err != nil {
		return err
	}
	w.Tx.Warn(parsed.Warnings...)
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

func fieldOf(root *record.Value, path content.Path, name request.Field) (*record.Value, error) {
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
