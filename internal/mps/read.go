package mps

import "errors"

// Read loads the program at path, which may be gzipped. Its errors name the file and the line.
func Read(path string) (*Program, error) { return nil, errors.ErrUnsupported }
