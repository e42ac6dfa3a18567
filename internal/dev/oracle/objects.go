package oracle

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"fmt"
	"io"
	"os/exec"
	"strings"
)

// objects reads a repository through one git process, so that a look costs no new process.
type objects struct {
	git     *exec.Cmd
	queries io.WriteCloser
	answers *bufio.Reader
	trees   map[string]tree // by hash; they are shared, and never changed
}

// A commit is a commit's files and parents.
type commit struct {
	hash    string
	parents []string
	files   tree
}

func openObjects(git *exec.Cmd) *objects {
	queries, err := git.StdinPipe()
	must(err)
	answers, err := git.StdoutPipe()
	must(err)
	must(git.Start())
	return &objects{git: git, queries: queries, answers: bufio.NewReader(answers), trees: map[string]tree{}}
}

func (o *objects) close() {
	o.queries.Close()
	_ = o.git.Wait() // all that was asked has been read
}

// read returns an object's hash and bytes. The hash is "" if there is none of that name.
func (o *objects) read(name string) (string, []byte) {
	_, err := fmt.Fprintln(o.queries, name)
	must(err)
	header, err := o.answers.ReadString('\n')
	must(err)
	if strings.HasSuffix(header, " missing\n") {
		return "", nil
	}
	var hash, kind string
	var size int
	_, err = fmt.Sscan(header, &hash, &kind, &size)
	must(err)
	data := make([]byte, size+1) // a line end follows
	_, err = io.ReadFull(o.answers, data)
	must(err)
	return hash, data[:size]
}

// commit reads the commit that a hash or a ref names, if there is one.
func (o *objects) commit(name string) (commit, bool) {
	hash, data := o.read(name)
	c := commit{hash: hash}
	headers, _, _ := strings.Cut(string(data), "\n\n")
	for line := range strings.SplitSeq(headers, "\n") {
		switch key, rest, _ := strings.Cut(line, " "); key {
		case "tree":
			c.files = o.tree(rest)
		case "parent":
			c.parents = append(c.parents, rest)
		}
	}
	return c, hash != ""
}

func (o *objects) tree(hash string) tree {
	if files, ok := o.trees[hash]; ok {
		return files
	}
	files := tree{}
	_, data := o.read(hash)
	for len(data) > 0 {
		// An entry is its mode, a space, its name, a zero and its hash in binary.
		header, rest, _ := bytes.Cut(data, []byte{0})
		mode, name, _ := strings.Cut(string(header), " ")
		entry := hex.EncodeToString(rest[:len(hash)/2])
		data = rest[len(hash)/2:]
		if mode != "40000" {
			_, text := o.read(entry)
			files[name] = string(text)
			continue
		}
		for below, text := range o.tree(entry) {
			files[name+"/"+below] = text
		}
	}
	o.trees[hash] = files
	return files
}
