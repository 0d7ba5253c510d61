package pareto

import "errors"

func (t *tracer) spread() error { return errors.New("uncertified fronts are not implemented") }
