package gonumlp

import (
	"context"

	"gonum.org/v1/gonum/mat"
)

// budgeted is a matrix that panics once it has been read too often, or its context
// ends. lp.Simplex reads a column at every pivot and can be stopped in no other
// way. Counting reads, not seconds, gives the same outcome on every machine.
type budgeted struct {
	ctx    context.Context
	matrix mat.Matrix
	reads  int // that are left
}

func newBudgeted(ctx context.Context, matrix mat.Matrix) *budgeted {
	rows, columns := matrix.Dims()
	const setupPasses, pivotsPerColumn = 3, 5
	pivots := 50 + pivotsPerColumn*columns
	return &budgeted{ctx: ctx, matrix: matrix, reads: rows * (setupPasses*columns + pivots)}
}

func (b *budgeted) Dims() (rows, columns int) { return b.matrix.Dims() }

func (b *budgeted) T() mat.Matrix { return mat.Transpose{Matrix: b} }

func (b *budgeted) At(i, j int) float64 {
	if b.reads--; b.reads < 0 {
		panic("too many pivots")
	}
	if i == 0 && b.ctx.Err() != nil {
		panic(b.ctx.Err())
	}
	return b.matrix.At(i, j)
}
