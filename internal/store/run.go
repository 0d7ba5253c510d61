package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"github.com/condg/condg/framework"
)

// Run is one line of runs.jsonl.
type Run struct {
	Problem string `json:"problem"`
	Method
	// Start counts from 1.
	Start   int              `json:"start"`
	Status  framework.Status `json:"status"`
	Message string           `json:"message,omitempty"`
	// PluginLost says that the failure may be the machine's doing, so a resumed study runs it again.
	PluginLost    bool   `json:"plugin_lost,omitempty"`
	Iterations    int    `json:"iterations"`
	Evaluations   int    `json:"evaluations"`
	Gradients     int    `json:"gradients"`
	OracleCalls   int    `json:"oracle_calls"`
	Pivots        int    `json:"pivots"`
	Theta         Number `json:"theta"`
	ThetaBound    Number `json:"theta_bound"`
	Unverified    bool   `json:"unverified,omitempty"`
	Seconds       Number `json:"seconds"`
	OracleSeconds Number `json:"oracle_seconds"`
	X0            Vector `json:"x0"`
	X             Vector `json:"x"`
	// F is in the user's signs.
	F Vector `json:"f"`
	// Only the first HistoryStarts starts have a History. HistorySeconds holds the time at each of its entries.
	History        *History `json:"history,omitempty"`
	HistorySeconds Vector   `json:"history_seconds,omitempty"`
}

// HistoryStarts is how many starts of each method keep their history.
const HistoryStarts = 5

// History is θ at some of a run's iterations, the first and the last among them.
type History struct {
	Iterations []int  `json:"iterations"`
	Theta      Vector `json:"theta"`
}

// Line is a run with its text, or a trace with its solves. Making one needs no lock, so workers do it in parallel.
type Line struct {
	run  *Run
	text []byte

	trace  *Trace
	solves *Spool
}

// Encode turns a run into its line. The run must not change afterwards.
func Encode(run *Run) (Line, error) {
	text, err := json.Marshal(run)
	if err != nil {
		return Line{}, fmt.Errorf("encoding start %d of %s: %w", run.Start, run.Problem, err)
	}
	return Line{run: run, text: append(text, '\n')}, nil
}

// Size is about the memory, in bytes, that the line holds.
func (l Line) Size() int {
	const fixed = 300
	if l.trace != nil {
		size := cap(l.solves.text) + fixed*len(l.solves.runs)
		for _, point := range l.trace.Rows {
			size += fixed + 8*(len(point.F)+len(point.X))
		}
		return size
	}
	return fixed + cap(l.text) + 8*(len(l.run.X0)+len(l.run.X)+len(l.run.F)+3*len(l.run.HistorySeconds))
}

// Number is a float that JSON holds as null when it is not finite.
type Number float64

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	return appendNumber(make([]byte, 0, longestNumber), float64(n), "null"), nil
}

// UnmarshalJSON reads null as NaN.
func (n *Number) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		*n = Number(math.NaN())
		return nil
	}
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		return fmt.Errorf("%.40s is not a finite number", text)
	}
	*n = Number(value)
	return nil
}

// Vector is a list of floats, each held as a Number is.
type Vector []float64

// MarshalJSON implements json.Marshaler.
func (v Vector) MarshalJSON() ([]byte, error) {
	text := append(make([]byte, 0, 2+len(v)*longestNumber), '[')
	for j, value := range v {
		if j > 0 {
			text = append(text, ',')
		}
		text = appendNumber(text, value, "null")
	}
	return append(text, ']'), nil
}

// UnmarshalJSON reads null entries as NaN. The decoder has checked the syntax, so cutting at commas is enough.
func (v *Vector) UnmarshalJSON(text []byte) error {
	list, ok := bytes.CutPrefix(text, []byte("["))
	if !ok && string(text) != "null" {
		return fmt.Errorf("%.40s is not a list of numbers", text)
	}
	list = bytes.TrimSpace(bytes.TrimSuffix(list, []byte("]")))
	if !ok || len(list) == 0 {
		*v = Vector{}
		return nil
	}
	*v = make(Vector, 0, bytes.Count(list, []byte(","))+1)
	for entry := range bytes.SplitSeq(list, []byte(",")) {
		var number Number
		if err := number.UnmarshalJSON(bytes.TrimSpace(entry)); err != nil {
			return err
		}
		*v = append(*v, float64(number))
	}
	return nil
}

const longestNumber = len("-1.2345678901234567e-308,")

// appendNumber writes the shortest text that reads back as exactly the value.
func appendNumber(text []byte, value float64, notFinite string) []byte {
	switch size := math.Abs(value); {
	case !finite(value):
		return append(text, notFinite...)
	case size == 0:
		return append(text, '0')
	case size < 1e-4 || size >= 1e15:
		return strconv.AppendFloat(text, value, 'e', -1, 64)
	default:
		return strconv.AppendFloat(text, value, 'f', -1, 64)
	}
}

func finite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }
