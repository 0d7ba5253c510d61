package formula

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// dataRounding is the relative error forgiven in each entry of a matrix: that of
// printing it to 9 or 10 digits. Such errors move an eigenvalue about √n times as far.
const dataRounding = 5e-9

// definiteness is the curvature of the quadratic form of a symmetric matrix.
func (b *builder) definiteness(s *node) curvature {
	c, ok := b.definite[s]
	if !ok {
		n := s.shape.rows
		c = curvature{convex: semidefinite(s.values, n, 1), concave: semidefinite(s.values, n, -1)}
		b.definite[s] = c
	}
	return c
}

// semidefinite tests sign·S by a shifted Cholesky factorisation. It scales the
// diagonal to 1 first, so that large rows cannot hide a fault among small ones.
func semidefinite(s []float64, n int, sign float64) bool {
	root := make([]float64, n)
	for i := range root {
		if sign*s[i*n+i] < 0 {
			return false
		}
		root[i] = math.Sqrt(sign * s[i*n+i])
	}
	scaled, shift := make([]float64, n*n), dataRounding*math.Sqrt(float64(n))
	for i := range n {
		scaled[i*n+i] = 1 + shift
		for j := i + 1; j < n; j++ {
			if s[i*n+j] == 0 {
				continue
			}
			scaled[i*n+j] = sign * s[i*n+j] / root[i] / root[j]
			if math.Abs(scaled[i*n+j]) > 1+shift {
				return false
			}
		}
	}
	_, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: scaled})
	return ok
}
