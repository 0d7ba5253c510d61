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
	int entries; // in the matrix; 0 before the first load
	unsigned char *basis; // room for a status array, after filled
	int filled[]; // how many entries of each column an update has written
};

void condg_clp_tune_malloc(void) {
#ifdef __GLIBC__
	mallopt(M_TRIM_THRESHOLD, 256 << 20);
	mallopt(M_MMAP_THRESHOLD, 32 << 20);
	mallopt(M_TOP_PAD, 4 << 20);
#endif
}

bridge *condg_clp_new(int rows, int columns, int changing, double dual_tolerance) {
	bridge *b = malloc(sizeof *b + columns * sizeof(int) + rows + columns);
	if (!b) return NULL;
	*b = (bridge){.lp = Clp_newModel(), .rows = rows, .columns = columns, .changing = changing};
	b->basis = (unsigned char *)(b->filled + columns);
	Clp_setLogLevel(b->lp, 0);
	// Updates write into the matrix, so Clp must not drop small entries.
	Clp_setSmallElementValue(b->lp, 0);
	// The LP is scaled already, and Clp's own factors go stale when entries change.
	Clp_scaling(b->lp, 0);
	// At looser tolerances, warm starts stop short of the optimum.
	Clp_setPrimalTolerance(b->lp, 1e-10);
	Clp_setDualTolerance(b->lp, dual_tolerance);
	Clp_setMaximumIterations(b->lp, (int)fmin(1000 + 50.0 * (rows + columns), INT_MAX / 4));
	return b;
}

enum { BASIC = 1, AT_UPPER = 2, AT_LOWER = 3 };

// crash makes the last column basic in the changing row where it weighs most. From
// the slack basis all but one reduced cost is zero, and Clp then pivots once for
// each column instead of flipping bounds.
static void crash(bridge *b, const int32_t *start, const int32_t *index, const double *value) {
	int last = b->columns - 1, best = start[last];
	for (int k = start[last]; k < start[last + 1]; k++) {
		if (fabs(value[k]) > fabs(value[best])) best = k;
	}
	if (best == start[last + 1]) return;
	Clp_setColumnStatus(b->lp, last, BASIC);
	Clp_setRowStatus(b->lp, index[best], AT_UPPER);
}

void condg_clp_load(bridge *b, const double *cost, const double *lower, const double *upper,
	const double *row_lower, const double *row_upper,
	const int32_t *start, const int32_t *index, const double *value) {
	if (b->entries) memcpy(b->basis, Clp_statusArray(b->lp), b->rows + b->columns);
	Clp_loadProblem(b->lp, b->columns, b->rows, start, index, value, lower, upper, cost, row_lower, row_upper);
	if (b->entries) {
		Clp_copyinStatus(b->lp, b->basis);
	} else {
		crash(b, start, index, value);
	}
	b->entries = start[b->columns];
}

// update overwrites the changing rows, whose entries lead every column.
// Clp_modifyCoefficient would search for each.
static void update(bridge *b, const int32_t *start, const int32_t *index, const double *value) {
	double *elements = (double *)Clp_getElements(b->lp);
	const CoinBigIndex *column_start = Clp_getVectorStarts(b->lp);
	memset(b->filled, 0, b->columns * sizeof(int));
	for (int k = 0; k < start[b->changing]; k++) {
		int j = index[k];
		if (value[k] != 0) elements[column_start[j] + b->filled[j]++] = value[k];
	}
}

// From an old basis of a wide LP, Clp often takes its primal method and one pivot
// a column. From the crash basis it flips them all in a pivot or two.
static void restart_if_wide(bridge *b) {
	if (b->columns < 200 || b->columns < 20 * b->rows) return;
	for (int j = 0; j < b->columns; j++) Clp_setColumnStatus(b->lp, j, AT_LOWER);
	for (int i = 0; i < b->rows; i++) Clp_setRowStatus(b->lp, i, BASIC);
	crash(b, Clp_getVectorStarts(b->lp), Clp_getIndices(b->lp), Clp_getElements(b->lp));
}

bridge_result condg_clp_solve(bridge *b, double last_upper, const double *row_upper,
	const int32_t *start, const int32_t *index, const double *value, double *x, double *duals) {
	bridge_result result = {.outcome = BRIDGE_FAILED, .status = -1};
	if (Clp_getNumElements(b->lp) != b->entries) return result;
	update(b, start, index, value);
	memcpy(Clp_rowUpper(b->lp), row_upper, b->changing * sizeof(double));
	Clp_columnUpper(b->lp)[b->columns - 1] = last_upper;

	restart_if_wide(b);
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

void condg_clp_free(bridge *b) {
	if (!b) return;
	Clp_deleteModel(b->lp);
	free(b);
}
