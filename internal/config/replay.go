package config

import (
	"strings"

	"go.yaml.in/yaml/v3"
)

// Replay asks for one recorded sequence of subproblems to be put to every oracle.
type Replay struct {
	Calls   int     `json:"calls"`
	Repeats int     `json:"repeats"`
	Seconds float64 `json:"seconds"`
}

// DefaultReplay is the meaning of replay: true.
func DefaultReplay() Replay { return Replay{Calls: 40, Repeats: 5, Seconds: 1} }

// readReplay returns nil for no replay.
func (d *decoder) readReplay(n *node) *Replay {
	if n == nil {
		return nil
	}
	switch word := strings.ToLower(n.text); {
	case n.kind == yaml.MappingNode:
		d.mapping(n, "calls", "repeats", "seconds")
	case word == "false" && !n.quoted:
		return nil
	case !n.null && (word != "true" || n.quoted):
		d.expected(n, "true, false, or a mapping such as {calls: 40, repeats: 5}")
	}
	replay := DefaultReplay()
	if calls := n.get("calls"); calls != nil {
		replay.Calls = int(d.whole(calls, 2, 10000))
	}
	if repeats := n.get("repeats"); repeats != nil {
		replay.Repeats = int(d.whole(repeats, 1, 1000))
	}
	replay.Seconds = d.numberOr(n, "seconds", interval{0, 3600, "seconds above 0 and at most 3600"}, replay.Seconds)
	return &replay
}
