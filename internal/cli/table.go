package cli

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// printTable aligns the first textColumns columns left and the others right.
func printTable(out io.Writer, textColumns int, rows [][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for j, cell := range row {
			widths[j] = max(widths[j], runewidth.StringWidth(printable(cell)))
		}
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for j, cell := range row {
			if j < textColumns {
				cells[j] = runewidth.FillRight(printable(cell), widths[j])
			} else {
				cells[j] = runewidth.FillLeft(printable(cell), widths[j])
			}
		}
		fmt.Fprintln(out, strings.TrimRight(strings.Join(cells, "  "), " "))
	}
}

// printable keeps a user's name or a plugin's message from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
