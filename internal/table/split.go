package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// line is a line of the file, or several if a quoted cell spans them.
type line struct {
	text   string
	number int
}

// record is a line cut into cells, without the empty ones at its end.
type record struct {
	line
	cells  []string
	padded bool
}

func (r record) cell(j int) string {
	if j < len(r.cells) {
		return r.cells[j]
	}
	return ""
}

// split fills the body with every record of the file.
func (r *reader) split(source string) error {
	if strings.Count(source, "\n") > maxLines {
		return fmt.Errorf("%s: the file has more lines than the limit of %d; keep only what the problem needs", r.path, maxLines)
	}
	lines := r.contentLines(source)
	if err := r.findDelimiter(lines); err != nil {
		return err
	}
	r.body = make([]record, 0, len(lines))
	room := maxCells
	for _, l := range lines {
		if room -= r.mostCells(l.text); room < 0 {
			return r.atLine(l.number, "the file has more cells than the limit of %d; keep only what the problem needs", maxCells)
		}
	}
	for _, l := range lines {
		row, err := r.cut(l)
		if err != nil {
			return err
		}
		if len(row.cells) > 0 {
			r.body = append(r.body, row)
		}
	}
	if len(r.body) == 0 {
		return fmt.Errorf("%s: %w; check the path, and skip if it is set", r.path, ErrNoData)
	}
	r.dropMargin()
	return nil
}

// contentLines leaves out skipped lines, blank lines, code fences, comments and Excel's sep= line.
func (r *reader) contentLines(source string) []line {
	var lines []line
	comments := 0
	source = strings.TrimRight(source, "\x1a")
	for number := 1; source != ""; number++ {
		end := strings.IndexByte(source, '\n')
		if end < 0 {
			end = len(source)
		}
		switch content := trim(source[:end]); {
		case number <= r.options.Skip, content == "", strings.HasPrefix(content, "```"):
		case len(lines) == 0 && declaredDelimiter(source[:end]) != 0:
			r.delimiter = declaredDelimiter(source[:end])
		case isComment(content):
			if comments++; len(lines) == 0 {
				r.comment = line{strings.TrimPrefix(content[1:], " "), number}
			}
		default:
			end = endOfQuotes(source, end)
			lines = append(lines, line{source[:end], number})
			number += strings.Count(source[:end], "\n")
		}
		source = source[min(end+1, len(source)):]
	}
	if comments > 0 {
		r.note("# comments")
	}
	return lines
}

// isComment spares a spreadsheet's #N/A, and a first column that is headed #.
func isComment(content string) bool {
	if content[0] != '#' {
		return false
	}
	end := strings.IndexAny(content, ",;\t| ")
	if end < 0 {
		return !isMissing(content)
	}
	return !isMissing(content[:end]) && (end > 1 || content[1] == ' ' || content[1] == '\t')
}

// endOfQuotes moves the end of a line past the line breaks in a quoted cell.
func endOfQuotes(source string, end int) int {
	if strings.Count(source[:end], `"`)%2 == 0 {
		return end
	}
	if open := strings.LastIndexByte(source[:end], '"'); open > 0 && !strings.ContainsAny(source[open-1:open], ",;\t|") {
		return end // an inch mark
	}
	for next, tries := end, 0; next < len(source) && tries < 8; tries++ {
		rest, _, _ := strings.Cut(source[next+1:], "\n")
		next += 1 + len(rest)
		if strings.Count(rest, `"`)%2 == 1 {
			return next
		}
	}
	return end
}

func (r *reader) mostCells(s string) int {
	if r.delimiter != ' ' {
		return strings.Count(s, string(rune(r.delimiter))) + 1
	}
	count := 1
	for k := 1; k < len(s); k++ {
		if s[k] <= ' ' && s[k-1] > ' ' {
			count++
		}
	}
	return count
}

func (r *reader) cut(l line) (record, error) {
	row := record{line: l, cells: make([]string, 0, r.mostCells(l.text))}
	blanks := " \t"
	if r.delimiter == '\t' {
		blanks = " "
	}
	for rest, more := l.text, true; more; {
		if rest != "" && rest[0] <= ' ' {
			rest = strings.TrimLeft(rest, blanks)
		}
		quoted := ""
		if strings.HasPrefix(rest, `"`) || strings.HasPrefix(rest, `="`) {
			var closed bool
			if quoted, rest, closed = unquote(strings.TrimPrefix(rest, "=")); !closed {
				return row, r.atCell(row, len(row.cells), "the quote is never closed; close or remove it")
			}
		}
		end := strings.IndexByte(rest, r.delimiter)
		if r.delimiter == ' ' {
			end = strings.IndexAny(rest, blanks)
		}
		if more = end >= 0; !more {
			end = len(rest)
		}
		row.cells = append(row.cells, trim(quoted+rest[:end]))
		rest = rest[min(end+1, len(rest)):]
	}
	// A lone "" is how pandas writes a missing value in a single column.
	for l.text != `""` && len(row.cells) > 0 && row.cells[len(row.cells)-1] == "" {
		row.cells, row.padded = row.cells[:len(row.cells)-1], r.delimiter != ' '
	}
	return row, nil
}

func unquote(s string) (content, rest string, closed bool) {
	for k := 1; k < len(s); k++ {
		if s[k] != '"' {
			continue
		}
		if k++; k == len(s) || s[k] != '"' {
			return strings.ReplaceAll(s[1:k-1], `""`, `"`), s[k:], true
		}
	}
	return "", "", false
}

// trim removes spaces of every kind, visible or not.
func trim(s string) string {
	if n := len(s); n > 0 && s[0] > ' ' && s[0] < utf8.RuneSelf && s[n-1] > ' ' && s[n-1] < utf8.RuneSelf {
		return s
	}
	return strings.TrimFunc(s, func(c rune) bool { return unicode.IsSpace(c) || unicode.Is(unicode.Cf, c) })
}

// dropMargin removes the empty columns to the left of a table that does not start in column A.
func (r *reader) dropMargin() {
	if len(r.body) == 1 {
		return // more likely a missing value, or the corner of a header
	}
	r.margin = maxCells
	for _, row := range r.body {
		r.margin = min(r.margin, max(0, slices.IndexFunc(row.cells, func(c string) bool { return c != "" })))
	}
	for i := range r.body {
		r.body[i].cells = r.body[i].cells[r.margin:]
	}
}
