package store

import (
	"bufio"
	"errors"
	"os"
)

// logFile appends to a file of lines. After one failure it takes nothing
// more, so only its last line can be torn.
type logFile struct {
	file   *os.File
	buffer *bufio.Writer
	// size includes what is still in the buffer.
	size int64
}

func openLog(path string) (*logFile, error) {
	if err := checkRegular(path); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &logFile{file, bufio.NewWriterSize(file, 1<<16), info.Size()}, nil
}

func (f *logFile) Write(text []byte) (int, error) {
	n, err := f.buffer.Write(text)
	f.size += int64(n)
	return n, err
}

// since returns what was written from an offset on.
func (f *logFile) since(offset int64) span { return span{offset, f.size - offset} }

// flush, like close, does nothing for a file that was never opened.
func (f *logFile) flush(toDisk bool) error {
	if f == nil {
		return nil
	}
	if err := f.buffer.Flush(); err != nil || !toDisk {
		return err
	}
	return syncFile(f.file)
}

func (f *logFile) close() error {
	if f == nil {
		return nil
	}
	return f.file.Close()
}

// cutLog ends a file with the line that ends at the given size, and gives that line its line feed.
func cutLog(path string, size int64) error {
	if !exists(path) {
		return nil
	}
	if err := checkRegular(path); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	last := []byte{0}
	if _, readErr := file.ReadAt(last, size-1); size > 0 && (readErr != nil || last[0] != '\n') {
		_, err = file.WriteAt([]byte{'\n'}, size-1)
	}
	if info, statErr := file.Stat(); err == nil && (statErr != nil || info.Size() != size) {
		err = file.Truncate(size)
	}
	return errors.Join(err, file.Close())
}
