package polytope

import (
	"context"
	"encoding/binary"
	"math/rand/v2"

	"github.com/condg/condg/internal/linear"
)

// Sample returns point number index of the sequence that seed names. It does
// not depend on which other points were drawn.
func (s *Set) Sample(ctx context.Context, seed uint64, index int) ([]float64, error) {
	rng := generator(seed, index)
	if len(s.model.Constraints) == 0 {
		x := make([]float64, len(s.model.Lower))
		for j, lower := range s.model.Lower {
			upper := s.model.Upper[j]
			x[j] = linear.Clamp(lower+rng.Float64()*(upper-lower), lower, upper)
		}
		return x, nil
	}
	w, err := s.sharedWalker(ctx)
	if err != nil {
		return nil, err
	}
	return w.walk(ctx, rng)
}

func (s *Set) sharedWalker(ctx context.Context) (*walker, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.walker != nil {
		return s.walker, nil
	}
	w, err := newWalker(ctx, s.model)
	s.walker = w
	return w, err
}

// generator gives unrelated streams even for neighbouring seeds and indices.
func generator(seed uint64, index int) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.PutVarint(key[8:], int64(index))
	return rand.New(rand.NewChaCha8(key))
}
