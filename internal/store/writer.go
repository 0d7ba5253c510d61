package store

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Writer fills a result folder. It is not safe for concurrent use.
type Writer struct {
	// Dir is the folder, and Aside is where its earlier results went, if it had any.
	Dir, Aside string
	// Report, if set, is called by Finish once the results are safe, while the folder is still locked.
	Report func(*Study)

	lock, file *os.File
	// traces is made when the first trace ends.
	traces *os.File
	runs   *bufio.Writer
	tally  *Tally
}

// Create starts a study in dir, which must be new, empty or a result folder.
func Create(dir string, manifest *Manifest) (*Writer, error) {
	text, err := json.MarshalIndent(manifest, "", "  ")
	if err != nil {
		return nil, fmt.Errorf("encoding the manifest: %w", err)
	}
	w := &Writer{Dir: filepath.Clean(dir), tally: NewTally(manifest)}
	if info, err := os.Stat(w.Dir); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("%s is a file; name a new or empty folder with --out", w.Dir)
	}
	if err := os.MkdirAll(w.Dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the folder %s: %w; name another with --out", w.Dir, err)
	}
	if w.lock, err = os.Open(w.Dir); err != nil {
		return nil, err
	}
	if err := w.begin(append(text, '\n')); err != nil {
		return nil, errors.Join(err, w.lock.Close())
	}
	return w, nil
}

func (w *Writer) begin(manifest []byte) (err error) {
	if lockedByAnother(w.lock) {
		return fmt.Errorf("another condg is writing to %s; wait for it, or name another folder with --out", w.Dir)
	}
	if w.Aside, err = vacate(w.Dir); err != nil {
		return err
	}
	if err := Replace(filepath.Join(w.Dir, ManifestFile), manifest); err != nil {
		return err
	}
	if w.file, err = createNew(filepath.Join(w.Dir, RunsFile)); err != nil {
		return err
	}
	w.runs = bufio.NewWriterSize(w.file, 1<<16)
	return nil
}

// Append adds a run or a trace. It reaches the file by the next Flush.
func (w *Writer) Append(line Line) error {
	if line.trace != nil {
		return w.appendTrace(line.trace, line.solves)
	}
	if _, err := w.runs.Write(line.text); err != nil {
		return err
	}
	return w.tally.Add(line.run)
}

// appendTrace writes the trace's own line last, so that it vouches for the lines of its solves.
func (w *Writer) appendTrace(trace *Trace, solves *Spool) (err error) {
	defer solves.Discard()
	if err := solves.copyTo(w.runs); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	if w.traces == nil {
		if w.traces, err = createNew(filepath.Join(w.Dir, TracesFile)); err != nil {
			return err
		}
	}
	if err := trace.write(w.traces); err != nil {
		return err
	}
	for k := range solves.runs {
		if err := w.tally.Add(&solves.runs[k]); err != nil {
			return err
		}
	}
	return w.tally.AddTrace(trace)
}

// Flush writes the runs appended so far.
func (w *Writer) Flush() error { return w.runs.Flush() }

// Finish writes the summary and the fronts of the runs appended, and releases the folder.
func (w *Writer) Finish() (rows []Row, err error) {
	if w.traces != nil {
		err = w.traces.Close()
	}
	if err = errors.Join(err, w.Flush(), w.file.Close()); err == nil {
		rows, err = w.tally.Write(w.Dir)
	}
	if err == nil && w.Report != nil {
		w.Report(w.tally.study(w.Dir, rows))
	}
	return rows, errors.Join(err, w.lock.Close())
}
