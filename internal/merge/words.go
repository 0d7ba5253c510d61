package merge

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/condg/condg/internal/store"
)

func listed(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// abridged keeps a change that touches every problem from filling the screen.
func abridged(reasons []string) string {
	const most = 3
	if len(reasons) > most {
		reasons = append(reasons[:most:most], fmt.Sprintf("and %d more", len(reasons)-most))
	}
	return strings.Join(reasons, "; ")
}

// spans names rising shards as I/N, and long unbroken rows of them by their ends.
func spans(indices []int, count int) (names []string) {
	const longestSpelt = 5
	for len(indices) > 0 {
		length := 1
		for length < len(indices) && indices[length] == indices[0]+length {
			length++
		}
		name := fmt.Sprintf("%d/%d", indices[0], count)
		if length > longestSpelt {
			name += fmt.Sprintf(" to %d/%d", indices[length-1], count)
		} else {
			length = 1
		}
		names, indices = append(names, name), indices[length:]
	}
	return names
}

func describeLack(lack store.Lack) string {
	var parts []string
	add := func(n int, noun string) {
		if n == 1 {
			parts = append(parts, "1 "+noun)
		} else if n > 1 {
			parts = append(parts, fmt.Sprintf("%d %ss", n, noun))
		}
	}
	add(lack.Runs, "run")
	add(lack.Traces, "trace")
	add(lack.Replays, "backend replay")
	return listed(parts)
}

// command is what resumes the shard.
func (s shard) command() string {
	config := s.config
	if strings.HasPrefix(config, "-") {
		config = "./" + config
	}
	return fmt.Sprintf("condg run %s --shard %d/%d --out %s", shellWord(config), s.Index, s.Count, shellWord(s.dir))
}

// shellWord makes a path safe to paste, since a manifest may come from anyone.
func shellWord(path string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("/._-", r)
	}
	if path != "" && !strings.ContainsFunc(path, special) {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
