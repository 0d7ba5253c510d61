// Package schema publishes the JSON Schema of condg's experiment files.
package schema

import _ "embed" // for the schema's text

//go:embed condg.schema.json
var text string

// JSON returns the schema, in draft 7, which editors support best.
func JSON() string { return text }
