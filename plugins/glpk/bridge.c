//go:build glpk

#include "bridge.h"

#include <glpk.h>
#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>

struct bridge {
	glp_prob *lp;
	glp_smcp options;
	pthread_t thread;
	int rows, columns, changing;
	int *index; // one row, counted from 1 as GLPK wants it
	double *value;
};

static int bound_type(double lower, double upper) {
	if (isinf(lower)) return GLP_UP;
	if (isinf(upper)) return GLP_LO;
	return lower == upper ? GLP_FX : GLP_DB;
}

static void set_row(bridge *b, int r, const int32_t *start, const int32_t *index, const double *value) {
	int count = 0;
	for (int k = start[r]; k < start[r + 1]; k++) {
		if (value[k] == 0) continue;
		b->index[++count] = index[k] + 1;
		b->value[count] = value[k];
	}
	glp_set_mat_row(b->lp, r + 1, count, b->index, b->value);
}

static void set_options(bridge *b) {
	glp_init_smcp(&b->options);
	b->options.msg_lev = GLP_MSG_OFF;
	b->options.meth = GLP_DUAL;
	b->options.r_test = GLP_RT_FLIP;
	// At the default 1e-7, warm starts stop short of the optimum.
	b->options.tol_bnd = b->options.tol_dj = 1e-10;
	b->options.it_lim = (int)fmin(1000 + 50.0 * (b->rows + b->columns), INT_MAX / 4);
}

static void release(bridge *b) {
	free(b->index);
	free(b->value);
	free(b);
}

bridge *condg_glpk_load(int rows, int columns, int changing, const double *cost, const double *lower,
	const double *upper, const double *row_lower, const double *row_upper,
	const int32_t *start, const int32_t *index, const double *value) {
	bridge *b = malloc(sizeof *b);
	if (!b) return NULL;
	*b = (bridge){.thread = pthread_self(), .rows = rows, .columns = columns, .changing = changing};
	b->index = calloc(columns + 1, sizeof *b->index);
	b->value = calloc(columns + 1, sizeof *b->value);
	if (!b->index || !b->value) {
		release(b);
		return NULL;
	}
	glp_term_out(GLP_OFF);
	set_options(b);
	b->lp = glp_create_prob();
	glp_add_rows(b->lp, rows);
	glp_add_cols(b->lp, columns);
	for (int j = 0; j < columns; j++) {
		glp_set_obj_coef(b->lp, j + 1, cost[j]);
		glp_set_col_bnds(b->lp, j + 1, bound_type(lower[j], upper[j]), lower[j], upper[j]);
	}
	for (int r = changing; r < rows; r++) {
		glp_set_row_bnds(b->lp, r + 1, bound_type(row_lower[r], row_upper[r]), row_lower[r], row_upper[r]);
		set_row(b, r, start, index, value);
	}
	return b;
}

// breaks_basis reports whether the new row r zeroes an entry of the basis matrix.
// That can leave it structurally singular, on which GLPK's factorization aborts.
static int breaks_basis(bridge *b, int r, const int32_t *start, const int32_t *index, const double *value) {
	if (glp_get_row_stat(b->lp, r + 1) == GLP_BS) return 0;
	int loaded = 0;
	for (int k = start[r]; k < start[r + 1]; k++) {
		int column = index[k] + 1;
		if (value[k] != 0 || glp_get_col_stat(b->lp, column) != GLP_BS) continue;
		if (!loaded) loaded = glp_get_mat_row(b->lp, r + 1, b->index, NULL);
		for (int e = 1; e <= loaded; e++) {
			if (b->index[e] == column) return 1;
		}
	}
	return 0;
}

// simplex confirms infeasibility with short steps, because long ones also report it
// of some sets with no interior. The primal method would be no help: at these
// tolerances it fails its own assertions.
static int simplex(bridge *b) {
	int code = glp_simplex(b->lp, &b->options);
	if (code != 0 || glp_get_status(b->lp) != GLP_NOFEAS) return code;
	glp_smcp careful = b->options;
	careful.r_test = GLP_RT_HAR;
	careful.tol_piv = 1e-11;
	careful.tol_bnd = 1e-9;
	return glp_simplex(b->lp, &careful);
}

bridge_result condg_glpk_solve(bridge *b, int cold, double last_upper, const double *row_upper,
	const int32_t *start, const int32_t *index, const double *value, double *x, double *duals) {
	if (!pthread_equal(b->thread, pthread_self())) return (bridge_result){.outcome = BRIDGE_WRONG_THREAD};
	for (int r = 0; r < b->changing; r++) {
		cold = cold || breaks_basis(b, r, start, index, value);
		glp_set_row_bnds(b->lp, r + 1, GLP_UP, 0, row_upper[r]);
		set_row(b, r, start, index, value);
	}
	glp_set_col_bnds(b->lp, b->columns, GLP_DB, glp_get_col_lb(b->lp, b->columns), last_upper);
	if (cold) glp_std_basis(b->lp);

	bridge_result result = {.outcome = BRIDGE_FAILED};
	glp_set_it_cnt(b->lp, 0);
	result.code = simplex(b);
	result.status = glp_get_status(b->lp);
	result.pivots = glp_get_it_cnt(b->lp);
	if (result.code == 0 && result.status == GLP_NOFEAS) result.outcome = BRIDGE_INFEASIBLE;
	if (result.code != 0 || result.status != GLP_OPT) return result;

	result.outcome = BRIDGE_OPTIMAL;
	for (int j = 0; j < b->columns; j++) x[j] = glp_get_col_prim(b->lp, j + 1);
	for (int r = 0; r < b->rows; r++) duals[r] = glp_get_row_dual(b->lp, r + 1);
	return result;
}

int condg_glpk_free(bridge *b) {
	if (!pthread_equal(b->thread, pthread_self())) return 0;
	glp_delete_prob(b->lp);
	release(b);
	// GLPK keeps an environment for each thread, which the thread's end would leak.
	int blocks;
	glp_mem_usage(&blocks, NULL, NULL, NULL);
	if (blocks == 0) glp_free_env();
	return 1;
}
