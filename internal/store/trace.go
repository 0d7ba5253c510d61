package store

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// Trace is one line of traces.jsonl: the front that one method traced.
type Trace struct {
	Front
	Rows []Point `json:"rows"`
}

// write encodes a point at a time, since the whole text is thrice the size of the points.
func (t *Trace) write(w io.Writer) error {
	head, err := json.Marshal(&t.Front)
	if err != nil {
		return err
	}
	// A buffered writer keeps its first error for Flush.
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `%s,"rows":[`, head[:len(head)-1])
	separator := ""
	for _, point := range t.Rows {
		f, _ := point.F.MarshalJSON()
		x, _ := point.X.MarshalJSON()
		fmt.Fprintf(out, `%s{"f":%s,"x":%s}`, separator, f, x)
		separator = ","
	}
	fmt.Fprintln(out, "]}")
	return out.Flush()
}

// compareFronts puts the front to report first. One that disproves convexity
// outranks all, because it voids the certificates of the others.
func compareFronts(a, b *Front) int {
	trueFirst := func(a, b bool) int {
		return slices.Index([]bool{true, false}, a) - slices.Index([]bool{true, false}, b)
	}
	return cmp.Or(trueFirst(a.Convex == Withdrawn, b.Convex == Withdrawn), trueFirst(a.Certified, b.Certified),
		cmp.Compare(a.Gap, b.Gap), cmp.Compare(b.Points, a.Points))
}

// mostSpooledBytes is how much of a trace's text stays in memory.
const mostSpooledBytes = 1 << 20

// Spool holds the lines of a trace's solves until the trace is stored whole.
// What does not fit in memory goes to a temporary file.
type Spool struct {
	// Dir is where that file goes; "" means the system's place.
	Dir string

	file *os.File
	// text follows what the file holds.
	text []byte
	// runs lack their vectors, which only the text keeps.
	runs []Run
}

// Add takes a solve, and keeps none of its vectors.
func (s *Spool) Add(run *Run) error {
	line, err := Encode(run)
	if err != nil {
		return err
	}
	counts := *run
	counts.X0, counts.X, counts.F = nil, nil, nil
	s.runs, s.text = append(s.runs, counts), append(s.text, line.text...)
	if len(s.text) < mostSpooledBytes {
		return nil
	}
	if s.file == nil {
		if s.file, err = os.CreateTemp(s.Dir, ".condg-solves-*"); err != nil {
			return err
		}
		// Where an open file may lose its name, not even a crash leaves it behind.
		_ = os.Remove(s.file.Name())
	}
	_, err = s.file.Write(s.text)
	s.text = s.text[:0]
	return err
}

// Finish joins the solves to their trace. Appending the result discards the spool.
func (s *Spool) Finish(trace *Trace) Line { return Line{trace: trace, solves: s} }

// Discard releases the temporary file.
func (s *Spool) Discard() {
	if s.file != nil {
		_ = errors.Join(s.file.Close(), os.Remove(s.file.Name()))
		s.file = nil
	}
}

func (s *Spool) copyTo(w io.Writer) error {
	if s.file != nil {
		if _, err := s.file.Seek(0, io.SeekStart); err != nil {
			return err
		}
		if _, err := io.Copy(w, s.file); err != nil {
			return err
		}
	}
	_, err := w.Write(s.text)
	return err
}
