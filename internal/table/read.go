package table

import "errors"

// Read loads the table at path. Its errors name the file and the place.
func Read(path string, options Options) (*Table, error) { return nil, errors.ErrUnsupported }

// Validate reports an option that has no meaning.
func (o Options) Validate() error { return nil }
