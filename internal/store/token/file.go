package token

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
)

const format = 1

// Hashed is a token as it is stored. It checks the secret, and cannot stand in for it.
type Hashed struct {
	Info
	Digest []byte `json:"sha256"`
}

type document struct {
	Format int      `json:"format"`
	Tokens []Hashed `json:"tokens"`
}

func read(file string) (table, error) {
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return table{}, nil
	}
	var doc document
	if err == nil {
		err = json.Unmarshal(data, &doc)
	}
	if err == nil && doc.Format != format {
		err = fmt.Errorf("its format is %d, and this stet knows only %d", doc.Format, format)
	}
	if err != nil {
		return nil, problem.New(problem.Failed, "cannot read the tokens in %s: %v", file, err).
			Try("restore the file, or revoke every token with: rm %s", problem.Shell(file))
	}
	t := table{}
	for _, e := range doc.Tokens {
		t[e.ID] = e
	}
	return t, nil
}

func write(file string, t table) error {
	data, err := json.MarshalIndent(document{format, t.sorted()}, "", "  ")
	if err != nil {
		return err
	}
	folder, err := os.Stat(filepath.Dir(file))
	if err != nil {
		return err
	}
	// A group that may write the folder are operators too.
	mode := fs.FileMode(0o600)
	if folder.Mode()&0o020 != 0 {
		mode = 0o660
	}
	if err := disk.WriteFile(file, append(data, '\n'), mode); err != nil {
		return fmt.Errorf("cannot save the tokens: %w", err)
	}
	return nil
}
