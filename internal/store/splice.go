package store

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"slices"
)

// splice is a file that is yet to be made from the lines of others. It keeps
// only where each line is, and opens one source at a time.
type splice struct {
	sources []*source
	size    int64
}

// source is a file of lines as it was when it was scanned.
type source struct {
	path string
	// pieces follow the file's order.
	pieces []piece
}

// piece is a line without its end. Lines are ordered by their cell of the grid and their start.
type piece struct {
	from, to, size int64
	start          int
	cell           int32
	checksum       uint32
}

func comparePieces(a, b *piece) int {
	return cmp.Or(cmp.Compare(a.cell, b.cell), cmp.Compare(a.start, b.start))
}

func inGridOrder(sources ...*source) (pieces []*piece) {
	for _, s := range sources {
		for k := range s.pieces {
			pieces = append(pieces, &s.pieces[k])
		}
	}
	slices.SortFunc(pieces, comparePieces)
	return pieces
}

// arrange gives each line its place in the new file.
func (s *splice) arrange() {
	s.size = 0
	for _, p := range inGridOrder(s.sources...) {
		p.to = s.size
		s.size += p.size + 1
	}
}

// copyTo puts every line in its place.
func (s *splice) copyTo(ctx context.Context, out io.WriterAt) error {
	for _, from := range s.sources {
		if len(from.pieces) > 0 {
			if err := from.copyTo(ctx, out); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *source) copyTo(ctx context.Context, out io.WriterAt) error {
	file, err := os.Open(s.path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read
	in := bufio.NewReaderSize(file, 1<<16)
	var line []byte
	var read int64
	for _, p := range s.pieces {
		line = slices.Grow(line[:0], int(p.size)+1)[:p.size]
		if _, err = in.Discard(int(p.from - read)); err == nil {
			_, err = io.ReadFull(in, line)
		}
		if err != nil || crc32.ChecksumIEEE(line) != p.checksum {
			return errors.Join(fmt.Errorf("%s changed while it was merged", s.path), err)
		}
		read = p.from + p.size
		if _, err := out.WriteAt(append(line, '\n'), p.to); err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
	}
	return nil
}

// keeps reports whether the file is absent or just what the splice would make, so that replacing it loses nothing.
func (s *splice) keeps(ctx context.Context, path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	defer file.Close() //nolint:errcheck // only read
	info, err := file.Stat()
	return err == nil && info.Size() == s.size && s.copyTo(ctx, &matcher{file: file}) == nil
}

// matcher accepts only what its file already holds.
type matcher struct {
	file  io.ReaderAt
	found []byte
}

func (m *matcher) WriteAt(text []byte, offset int64) (int, error) {
	m.found = slices.Grow(m.found[:0], len(text))[:len(text)]
	n, err := m.file.ReadAt(m.found, offset)
	if err == nil && !bytes.Equal(m.found, text) {
		return 0, errors.New("the file differs")
	}
	return n, err
}
