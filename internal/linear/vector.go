// Package linear holds the small vector kernels of the inner loops.
package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Below this length a call into gonum's assembly costs more than it saves.
const assemblyLength = 16

// Dot returns ⟨a, b⟩ over the length of a.
func Dot(a, b []float64) float64 {
	b = b[:len(a)]
	if len(a) >= assemblyLength {
		return floats.Dot(a, b)
	}
	sum := 0.0
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

// AddScaled adds factor·a to dst over the length of a.
func AddScaled(dst []float64, factor float64, a []float64) {
	dst = dst[:len(a)]
	if len(a) >= assemblyLength {
		floats.AddScaled(dst, factor, a)
		return
	}
	for i, v := range a {
		dst[i] += factor * v
	}
}

// Scale multiplies a by factor.
func Scale(a []float64, factor float64) {
	for i := range a {
		a[i] *= factor
	}
}

// MaxAbs returns the largest magnitude in a, ignoring NaN.
func MaxAbs(a []float64) float64 {
	largest := 0.0
	for _, v := range a {
		if v = math.Abs(v); v > largest {
			largest = v
		}
	}
	return largest
}

// Finite reports whether v is neither NaN nor infinite.
func Finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// FirstNonFinite returns the index of the first NaN or infinity in a, or −1.
func FirstNonFinite(a []float64) int {
	for i, v := range a {
		if !Finite(v) {
			return i
		}
	}
	return -1
}

// Clamp returns the nearest value to v in [lower, upper].
func Clamp(v, lower, upper float64) float64 {
	if v < lower {
		return lower
	}
	if v > upper {
		return upper
	}
	return v
}

// Carve gives each vector n entries out of one allocation.
func Carve(n int, vectors ...*[]float64) {
	block := make([]float64, n*len(vectors))
	for k, vector := range vectors {
		*vector = block[k*n:][:n:n]
	}
}

// Sum adds up a.
func Sum(a []float64) (sum float64) {
	for _, v := range a {
		sum += v
	}
	return sum
}
