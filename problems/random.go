package problems

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
)

// stream is a random sequence that depends on the seed and its purpose alone.
func stream(seed uint64, purpose string) *rand.Rand {
	return rand.New(rand.NewChaCha8(sha256.Sum256(fmt.Appendf(nil, "%d %s", seed, purpose))))
}

func uniform(rng *rand.Rand, n int, lower, upper float64) []float64 {
	values := make([]float64, n)
	for j := range values {
		values[j] = lower + (upper-lower)*rng.Float64()
	}
	return values
}
