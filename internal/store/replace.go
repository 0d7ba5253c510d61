package store

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// unfinishedFile is where a file is written before it takes its name.
const unfinishedFile = ".condg-unfinished"

// replaceFile writes a file so that no reader ever sees a part of it.
func replaceFile(path string, write func(io.Writer) error) error {
	draft := filepath.Join(filepath.Dir(path), unfinishedFile)
	if err := os.Remove(draft); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	file, err := createNew(draft)
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	buffered := bufio.NewWriter(file)
	if err = write(buffered); err == nil {
		err = buffered.Flush()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		return errors.Join(fmt.Errorf("writing %s: %w", path, err), os.Remove(draft))
	}
	return os.Rename(draft, path)
}

// Replace writes a file whole or not at all. Calls for one folder must not overlap.
func Replace(path string, content []byte) error {
	return replaceFile(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// createNew neither overwrites a file nor follows a link.
func createNew(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}
