package report

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/condg/condg/internal/text"
)

// latex gives tabular environments, each small enough for a page, that need no package.
func (t *table) latex() []byte {
	const mostGroups, mostRows = 2, 44
	var text bytes.Buffer
	fmt.Fprintf(&text, "%% %s\n", escapeLaTeX(t.caption))
	separator := ""
	for _, part := range t.parts(mostGroups) {
		for rows := range slices.Chunk(part.rows, mostRows) {
			text.WriteString(separator)
			part.tabular(&text, rows)
			separator = "\n\\medskip\n"
		}
	}
	return text.Bytes()
}

func (t *table) tabular(text *bytes.Buffer, rows [][]cell) {
	line := func(cells []string) { fmt.Fprintf(text, "%s \\\\\n", strings.Join(cells, " & ")) }
	columns := slices.Repeat(t.columns, max(1, len(t.groups)))
	fmt.Fprintf(text, "\\begin{tabular}{%s%s}\n\\hline\n", strings.Repeat("l", len(t.keys)), strings.Repeat("r", len(columns)))
	if len(t.groups) > 0 {
		line(append(make([]string, len(t.keys)), mapped(t.groups, func(group string) string {
			return fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, len(t.columns), escapeLaTeX(group))
		})...))
	}
	line(mapped(slices.Concat(t.keys, columns), escapeLaTeX))
	text.WriteString("\\hline\n")
	for _, row := range rows {
		line(mapped(row, func(c cell) string {
			if c.best {
				return `\textbf{` + escapeLaTeX(c.text) + "}"
			}
			return escapeLaTeX(c.text)
		}))
	}
	text.WriteString("\\hline\n\\end{tabular}\n")
}

// escapeLaTeX gives ASCII that any engine sets as the text. A character that
// plain LaTeX lacks appears as its code point.
func escapeLaTeX(s string) string {
	var out strings.Builder
	previous := ' '
	for _, r := range norm.NFC.String(text.OneLine(s)) {
		// Such pairs would merge into dashes or quotation marks.
		if r == previous && strings.ContainsRune("-',", r) {
			out.WriteString("{}")
		}
		out.WriteString(latexRune(r))
		previous = r
	}
	return out.String()
}

func latexRune(r rune) string {
	const (
		symbols  = "\\~^<>|\"`–—…ßæÆœŒøØłŁı°€£µ’‘“”\u00a0"
		commands = "textbackslash textasciitilde textasciicircum textless textgreater textbar textquotedblright textasciigrave textendash textemdash ldots " +
			"ss ae AE oe OE o O l L i textdegree texteuro pounds textmu textquoteright textquoteleft textquotedblleft textquotedblright nobreakspace"
		mathSymbols  = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ×±≤≥≠≈∞ℓ·→"
		mathCommands = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon varphi chi psi omega " +
			"Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega times pm leq geq neq approx infty ell cdot rightarrow"
	)
	switch {
	case strings.ContainsRune("&%$#_{}", r):
		return `\` + string(r)
	case strings.ContainsRune("[]*", r):
		// At the start of a row, these would belong to the \\ before them.
		return "{" + string(r) + "}"
	case strings.ContainsRune(symbols, r):
		return `\` + lookUp(r, symbols, commands) + "{}"
	case r < 0x80:
		return string(r)
	case strings.ContainsRune(mathSymbols, r):
		return `\ensuremath{\` + lookUp(r, mathSymbols, mathCommands) + "}"
	case r == '−':
		return `\ensuremath{-}`
	case r >= '₀' && r <= '₉':
		return `\textsubscript{` + string('0'+r-'₀') + "}"
	case strings.ContainsRune("¹²³", r):
		return `\textsuperscript{` + lookUp(r, "¹²³", "1 2 3") + "}"
	}
	const marks, accents = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327", "` ' ^ ~ = u . \" r H v d c"
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 && parts[0] < 0x80 && strings.ContainsRune(marks, parts[1]) {
		return `\` + lookUp(parts[1], marks, accents) + "{" + string(parts[0]) + "}"
	}
	return fmt.Sprintf("{[U+%04X]}", r)
}

// lookUp returns the word that stands where r does among the symbols.
func lookUp(r rune, symbols, words string) string {
	return strings.Fields(words)[slices.Index([]rune(symbols), r)]
}
