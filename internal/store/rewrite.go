package store

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// A new record is written in draftFolder. Renaming that to readyFolder commits all its files at once.
const (
	draftFolder = ".condg-draft"
	readyFolder = ".condg-ready"
)

// rewrite replaces the record by the ledger's lines in the grid's order, and by the manifest if one is given.
// The ledger no longer describes the files afterwards.
func (l *ledger) rewrite(dir string, manifest []byte) error {
	draft := filepath.Join(dir, draftFolder)
	if err := os.Mkdir(draft, 0o777); err != nil {
		return err
	}
	var err error
	for _, file := range []string{RunsFile, TracesFile} {
		if err == nil && exists(filepath.Join(dir, file)) {
			err = writeDurably(filepath.Join(draft, file), func(w io.Writer) error { return l.copyLines(w, dir, file) })
		}
	}
	if err == nil && manifest != nil {
		err = writeDurably(filepath.Join(draft, ManifestFile), writing(manifest))
	}
	if err == nil {
		err = os.Rename(draft, filepath.Join(dir, readyFolder))
	}
	return errors.Join(err, finishRewrite(dir))
}

// finishRewrite completes a rewrite that was committed, and drops one that was not.
func finishRewrite(dir string) error {
	if err := os.RemoveAll(filepath.Join(dir, draftFolder)); err != nil {
		return err
	}
	ready := filepath.Join(dir, readyFolder)
	if !isFolder(ready) {
		return nil
	}
	if err := moveFiles(ready, dir, RunsFile, TracesFile, ManifestFile); err != nil {
		return err
	}
	return os.Remove(ready)
}

func (l *ledger) copyLines(w io.Writer, dir, name string) error {
	file, err := os.Open(filepath.Join(dir, name))
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read
	// Most lines follow their neighbours, and are read in one go with them.
	var owner *account
	var stretch span
	lines := bufio.NewReaderSize(nil, 1<<16)
	emit := func() error {
		if stretch.length == 0 {
			return nil
		}
		lines.Reset(io.NewSectionReader(file, stretch.offset, stretch.length))
		return owner.copyLines(w, lines)
	}
	for a, at := range l.spans(name) {
		if a == owner && at.offset == stretch.end() {
			stretch.length += at.length
			continue
		}
		if err := emit(); err != nil {
			return err
		}
		owner, stretch = a, at
	}
	return emit()
}

func (a *account) copyLines(w io.Writer, lines *bufio.Reader) error {
	if a.formerStep == "" {
		_, err := lines.WriteTo(w)
		return err
	}
	// No other text can match, since JSON escapes the quotes inside names.
	before, after := fmt.Appendf(nil, `"step":%s`, compact(a.formerStep)), fmt.Appendf(nil, `"step":%s`, compact(a.method.Step))
	for {
		line, err := lines.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			_, err = w.Write(bytes.Replace(line, before, after, 1))
		}
		if err != nil {
			return err
		}
	}
}
