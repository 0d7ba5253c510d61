//go:build clp

#include "bridge.h"

#include <Clp_C_Interface.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

struct bridge {
	Clp_Simplex *lp;
	int rows, columns, changing;
	int filled[]; // how many entries of each column an update has written
};

void bridge_tune_malloc(void) {
#ifdef __GLIBC__
	mallopt(M_TRIM_THRESHOLD, 256 << 20);
	mallopt(M_MMAP_THRESHOLD, 32 << 20);
	mallopt(M_TOP_PAD, 4 << 20);
#endif
}

bridge *bridge_load(int rows, int columns, int changing, const double *cost, const double *lower,
	const double *upper, const double *row_lower, const double *row_upper,
	const int32_t *start, const int32_t *index, const double *value) {
	bridge *b = malloc(sizeof *b + columns * sizeof(int));
	if (!b) return NULL;
	*b = (bridge){.lp = Clp_newModel(), .rows = rows, .columns = columns, .changing = changing};
	Clp_setLogLevel(b->lp, 0);
	// Updates write into the matrix, so Clp must not drop its zeros.
	Clp_setSmallElementValue(b->lp, 0);
	Clp_loadProblem(b->lp, columns, rows, start, index, value, lower, upper, cost, row_lower, row_upper);
	// The LP is scaled already, and Clp's own factors go stale when entries change.
	Clp_scaling(b->lp, 0);
	// At looser tolerances, warm starts stop short of the optimum.
	Clp_setPrimalTolerance(b->lp, 1e-10);
	Clp_setDualTolerance(b->lp, 1e-10);
	Clp_setMaximumIterations(b->lp, (int)fmin(1000 + 50.0 * (rows + columns), INT_MAX / 4));
	return b;
}

// update overwrites the changing rows, whose entries lead every column.
// Clp_modifyCoefficient would search, and shift the matrix at each zero.
static void update(bridge *b, const int32_t *start, const int32_t *index, const double *value) {
	double *elements = (double *)Clp_getElements(b->lp);
	const CoinBigIndex *column_start = Clp_getVectorStarts(b->lp);
	memset(b->filled, 0, b->columns * sizeof(int));
	for (int k = 0; k < start[b->changing]; k++) {
		int j = index[k];
		elements[column_start[j] + b->filled[j]++] = value[k];
	}
}

bridge_result bridge_solve(bridge *b, double last_upper, const double *row_upper,
	const int32_t *start, const int32_t *index, const double *value, double *x, double *duals) {
	bridge_result result = {.outcome = BRIDGE_FAILED, .status = -1};
	if (Clp_getNumElements(b->lp) != start[b->rows]) return result;
	update(b, start, index, value);
	memcpy(Clp_rowUpper(b->lp), row_upper, b->changing * sizeof(double));
	Clp_columnUpper(b->lp)[b->columns - 1] = last_upper;

	Clp_dual(b->lp, 0);
	result.status = Clp_status(b->lp);
	result.secondary = Clp_secondaryStatus(b->lp);
	result.pivots = Clp_numberIterations(b->lp);
	if (result.status == 1) result.outcome = BRIDGE_INFEASIBLE;
	if (result.status != 0 || result.secondary != 0) return result;

	result.outcome = BRIDGE_OPTIMAL;
	memcpy(x, Clp_getColSolution(b->lp), b->columns * sizeof(double));
	memcpy(duals, Clp_getRowPrice(b->lp), b->rows * sizeof(double));
	return result;
}

void bridge_free(bridge *b) {
	if (!b) return;
	Clp_deleteModel(b->lp);
	free(b);
}
