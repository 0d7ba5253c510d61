package figure

import (
	"fmt"
	"strings"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/vg"
)

func (p *pdfPage) label(l label) {
	turn := "1 0 0 1"
	if l.vertical {
		turn = "0 1 -1 0"
	}
	p.content = fmt.Appendf(p.content, "q %s %.2f %.2f cm\n", turn, l.at.X, l.at.Y)
	x := -l.anchor * textWidth(l.text, l.size)
	for i, part := range strings.Split(l.text, raise) {
		size, y := l.size, vg.Length(0)
		if i%2 == 1 {
			size, y = raisedScale*l.size, raisedShift*l.size
		}
		p.text(part, pt(x, y), size)
		x += textWidth(part, size)
	}
	p.content = append(p.content, "Q\n"...)
}

// text sets in Helvetica, which every viewer has, the characters that it has.
// The others are outlines over invisible text, so they can be found and copied.
func (p *pdfPage) text(text string, at vg.Point, size vg.Length) {
	var run []byte
	start := at
	flush := func() {
		if len(run) > 0 {
			p.content = fmt.Appendf(p.content, "BT/F %.2f Tf %.2f %.2f Td<%X>Tj ET\n", size, start.X, start.Y, run)
		}
		run = run[:0]
	}
	for _, r := range text {
		width := sans().advance(r)
		if code, ok := charmap.Windows1252.EncodeRune(r); ok {
			run = append(run, code)
			at.X += width * size
			continue
		}
		flush()
		const zeroWidth = 0.556 // of the invisible stand-in, in ems
		p.content = fmt.Appendf(p.content, "q %.6f 0 0 %.6[1]f %.2f %.2f cm%s/Span<</ActualText%s>>BDC BT/F %d Tf 3 Tr %.0f Tz(0)Tj ET EMC Q\n",
			size/glyphUnits, at.X, at.Y, p.form(pdfGlyph(r)), pdfUnicode(string(r)), glyphUnits, 100*max(width, 0.01)/zeroWidth)
		at.X += width * size
		start = at
	}
	flush()
}

func pdfGlyph(r rune) []byte {
	point := func(p fixed.Point26_6) vg.Point { return pt(vg.Length(p.X), -vg.Length(p.Y)) }
	var b []byte
	var at vg.Point
	for _, s := range sans().outline(r) {
		c, d, to := point(s.Args[0]), point(s.Args[1]), point(s.Args[2])
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			b, at = append(appendLengths(b, c.X, c.Y), "m "...), c
			continue
		case sfnt.SegmentOpLineTo:
			b, at = append(appendLengths(b, c.X, c.Y), "l "...), c
			continue
		case sfnt.SegmentOpQuadTo:
			c, d, to = at.Add(c.Scale(2)).Scale(1.0/3), d.Add(c.Scale(2)).Scale(1.0/3), d
		}
		b, at = append(appendLengths(b, c.X, c.Y, d.X, d.Y, to.X, to.Y), "c "...), to
	}
	if len(b) == 0 {
		return nil
	}
	return append(b, 'f')
}
