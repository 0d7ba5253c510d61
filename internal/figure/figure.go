package figure

// Figure is a finished drawing.
type Figure struct{}

// SVG returns a standalone SVG file.
func (f *Figure) SVG() []byte { return nil }

// PDF returns a PDF file of one page.
func (f *Figure) PDF() []byte { return nil }

// Inline returns an <svg> element for an HTML page that also holds CSS and
// Script. It has no ids, so a page can hold any number of them.
func (f *Figure) Inline() []byte { return nil }

// CSS goes in a <style> element, once in a page with inline figures.
const CSS = ``

// Script goes in a <script> element, once and anywhere in such a page.
const Script = ``

// Draw lays the chart out.
func (c Front) Draw() *Figure { return &Figure{} }

// Draw lays the chart out.
func (c Convergence) Draw() *Figure { return &Figure{} }

// Draw lays the chart out.
func (c Profile) Draw() *Figure { return &Figure{} }

// Draw lays the chart out.
func (c Scaling) Draw() *Figure { return &Figure{} }
