package text

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Closest returns the choice that word most likely misspells or abbreviates.
func Closest(word string, choices []string) (string, bool) {
	word = strings.ToLower(strings.TrimSpace(word))
	best, least := "", max(2, utf8.RuneCountInString(word)/3)+1
	for _, choice := range choices {
		lower := strings.ToLower(choice)
		if len(word) > 4*len(lower)+8 {
			continue
		}
		distance := levenshtein.ComputeDistance(word, lower)
		if distance >= max(len(word), len(lower)) {
			continue
		}
		if min(len(word), len(lower)) >= 3 && (strings.Contains(lower, word) || strings.Contains(word, lower)) {
			distance = min(distance, 2)
		}
		if distance < least {
			best, least = choice, distance
		}
	}
	return best, best != ""
}

// Suggest is the remedy for an unknown word: the closest choice, or else all of them.
func Suggest(word string, choices []string) string {
	if best, ok := Closest(word, choices); ok {
		return fmt.Sprintf("did you mean %q?", best)
	}
	return "use one of " + strings.Join(choices, ", ")
}
