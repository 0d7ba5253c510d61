package store

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// unfinishedFile is where a file is written before it takes its name.
const unfinishedFile = ".condg-unfinished"

// replaceFile writes a file so that no reader ever sees a part of it.
func replaceFile(path string, write func(io.Writer) error) error {
	return replaceWith(path, buffered(write), (*os.File).Close)
}

// Replace writes a file whole or not at all. Calls for one folder must not overlap.
func Replace(path string, content []byte) error {
	return replaceWith(path, writing(content), (*os.File).Close)
}

// writeDurably also waits for the disk, as it must where the file's only copy is at stake.
func writeDurably(path string, write func(io.Writer) error) error {
	return replaceWith(path, buffered(write), func(file *os.File) error { return errors.Join(syncFile(file), file.Close()) })
}

func replaceWith(path string, write func(io.Writer) error, finish func(*os.File) error) error {
	draft := filepath.Join(filepath.Dir(path), unfinishedFile)
	file, err := createNew(draft)
	if errors.Is(err, fs.ErrExist) {
		if err = removeFiles(draft); err == nil {
			file, err = createNew(draft)
		}
	}
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	err = write(file)
	if closeErr := finish(file); err == nil {
		err = closeErr
	}
	if err != nil {
		return errors.Join(fmt.Errorf("writing %s: %w", path, err), os.Remove(draft))
	}
	return os.Rename(draft, path)
}

func buffered(write func(io.Writer) error) func(io.Writer) error {
	return func(file io.Writer) error {
		buffer := bufio.NewWriterSize(file, 1<<15)
		// Hiding ReadFrom keeps short copies in the buffer.
		if err := write(struct{ io.Writer }{buffer}); err != nil {
			return err
		}
		return buffer.Flush()
	}
}

func writing(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}

// createNew neither overwrites a file nor follows a link.
func createNew(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// syncFile excuses a file system that cannot do it.
func syncFile(file *os.File) error {
	if err := file.Sync(); !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.EINVAL) {
		return err
	}
	return nil
}

// removeFiles passes over those that are absent.
func removeFiles(paths ...string) error {
	for _, path := range paths {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// moveFiles passes over those that are absent, so that it can be repeated after a crash.
func moveFiles(from, to string, names ...string) error {
	for _, name := range names {
		if err := os.Rename(filepath.Join(from, name), filepath.Join(to, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func isFolder(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.IsDir()
}

// syncPath does its best: not every system can sync a folder, or a file that is open for reading.
func syncPath(path string) {
	if file, err := os.Open(path); err == nil {
		_ = errors.Join(file.Sync(), file.Close())
	}
}

// checkRegular keeps a write in place from following a link out of the folder.
func checkRegular(path string) error {
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a plain file; put the file itself there, or use another folder", path)
	}
	return nil
}
