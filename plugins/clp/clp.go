//go:build clp

package clp

/*
#cgo CFLAGS: -I/usr/include/coin
#cgo LDFLAGS: -lClp -lm
#include <Clp_C_Interface.h>
#include "bridge.h"
*/
import "C"

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/condg/condg/oracle"
)

// New returns the oracle. It raises the thresholds at which the C allocator
// returns memory to the system, for the whole process.
func New() oracle.Oracle {
	C.bridge_tune_malloc()
	return oracle.FromLP(func(*oracle.LP) (oracle.LPSolver, error) { return &solver{}, nil })
}

// Version names the linked library.
func Version() string { return "Clp " + C.GoString(C.Clp_Version()) }

type solver struct{ bridge *C.bridge }

// load replaces the whole model, since Clp remembers more than a basis: pivot
// tolerances, perturbation and a random state.
func (s *solver) load(lp *oracle.LP) error {
	C.bridge_free(s.bridge)
	rows, columns := lp.Dims()
	start, index, value := byColumns(lp)
	s.bridge = C.bridge_load(C.int(rows), C.int(columns), C.int(lp.Changing),
		doubles(lp.Cost), doubles(lp.Lower), doubles(lp.Upper), doubles(lp.RowLower), doubles(lp.RowUpper),
		ints(start), ints(index), doubles(value))
	if s.bridge == nil {
		return errors.New("clp: out of memory")
	}
	return nil
}

func (s *solver) Solve(_ context.Context, lp *oracle.LP, cold bool, solution *oracle.LPSolution) error {
	if cold || s.bridge == nil {
		if err := s.load(lp); err != nil {
			return err
		}
	}
	result := C.bridge_solve(s.bridge, C.double(lp.Upper[len(lp.Upper)-1]), doubles(lp.RowUpper),
		ints(lp.Start), ints(lp.Index), doubles(lp.Value), doubles(solution.X), doubles(solution.Duals))
	solution.Pivots = int(result.pivots)
	switch result.outcome {
	case C.BRIDGE_OPTIMAL:
		return nil
	case C.BRIDGE_INFEASIBLE:
		return oracle.ErrInfeasible
	}
	return fmt.Errorf("clp: the dual simplex ended with status %d, secondary status %d", int(result.status), int(result.secondary))
}

func (s *solver) Close() error {
	C.bridge_free(s.bridge)
	s.bridge = nil
	return nil
}

// byColumns transposes the matrix's storage.
func byColumns(lp *oracle.LP) (start, index []int32, value []float64) {
	rows, columns := lp.Dims()
	start = make([]int32, columns+1)
	for _, j := range lp.Index {
		start[j+1]++
	}
	for j := range columns {
		start[j+1] += start[j]
	}
	next := slices.Clone(start)
	index, value = make([]int32, len(lp.Index)), make([]float64, len(lp.Index))
	for r := range rows {
		entries, values := lp.Row(r)
		for k, j := range entries {
			index[next[j]], value[next[j]] = int32(r), values[k]
			next[j]++
		}
	}
	return start, index, value
}

func doubles(v []float64) *C.double { return (*C.double)(&v[0]) }

func ints(v []int32) *C.int32_t { return (*C.int32_t)(&v[0]) }
