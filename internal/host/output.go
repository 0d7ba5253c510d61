package host

import (
	"bytes"
	"io"
	"strings"
	"sync"
)

// tailSize is how much of a plugin's output an error quotes.
const tailSize = 4 << 10

// outputTail keeps the end of whatever is written to it.
type outputTail struct {
	mu   sync.Mutex
	text []byte
}

func (t *outputTail) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text = append(t.text, p[max(len(p)-tailSize, 0):]...)
	if excess := len(t.text) - tailSize; excess > 0 {
		t.text = append(t.text[:0], t.text[excess:]...)
	}
	return len(p), nil
}

func (t *outputTail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return strings.TrimSpace(strings.ToValidUTF8(string(t.text), ""))
}

// firstLine lets the first line written to it be read, and passes on the rest.
// Writing never blocks, however much a plugin prints.
type firstLine struct {
	rest     io.Writer
	line     bytes.Buffer
	finished bool
	ready    chan struct{}
}

func newFirstLine(rest io.Writer) *firstLine {
	return &firstLine{rest: rest, ready: make(chan struct{})}
}

func (f *firstLine) Write(p []byte) (int, error) {
	if f.finished {
		return f.rest.Write(p)
	}
	line, rest, ended := bytes.Cut(p, []byte("\n"))
	f.line.Write(line[:min(len(line), tailSize)])
	if ended || f.line.Len() >= tailSize {
		f.finish()
	}
	_, err := f.rest.Write(rest)
	return len(p), err
}

// finish ends the line. It must not run at the same time as Write.
func (f *firstLine) finish() {
	if !f.finished {
		f.finished = true
		close(f.ready)
	}
}

func (f *firstLine) Read(p []byte) (int, error) {
	<-f.ready
	return f.line.Read(p)
}
