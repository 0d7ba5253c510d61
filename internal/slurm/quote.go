package slurm

import (
	"path/filepath"
	"regexp"
	"strings"
)

var plainWord = regexp.MustCompile(`^[A-Za-z0-9_@%+=:,./-]+$`)

// Quote writes the words so that a POSIX shell reads them back unchanged.
func Quote(words ...string) string {
	quoted := make([]string, len(words))
	for k, word := range words {
		quoted[k] = word
		if !plainWord.MatchString(word) {
			word = strings.ReplaceAll(word, "'", `'\''`)
			// sbatch reads lines without regard to quotes: none may end in \r or begin like a directive.
			quoted[k] = "'" + strings.ReplaceAll(word, "\n", "''\n''") + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// logPattern is sbatch's spelling of the file pattern in dir. Slurm expands nothing
// in a path that has a backslash, so there the jobs share the file named plain.
func logPattern(dir, pattern, plain string) string {
	if strings.Contains(dir, `\`) {
		return filepath.Join(strings.ReplaceAll(dir, `\`, `\\`), plain)
	}
	return filepath.Join(strings.ReplaceAll(dir, "%", "%%"), pattern)
}
