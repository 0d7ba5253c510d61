#include <stdint.h>

typedef struct bridge bridge;

enum { BRIDGE_OPTIMAL, BRIDGE_INFEASIBLE, BRIDGE_FAILED, BRIDGE_WRONG_THREAD };

typedef struct {
	int outcome, pivots;
	int code, status; // from glp_simplex and glp_get_status
} bridge_result;

// The arrays are those of oracle.LP. The result is NULL if memory runs out.
bridge *condg_glpk_load(int rows, int columns, int changing, const double *cost, const double *lower,
	const double *upper, const double *row_lower, const double *row_upper,
	const int32_t *start, const int32_t *index, const double *value);

bridge_result condg_glpk_solve(bridge *b, int cold, double last_upper, const double *row_upper,
	const int32_t *start, const int32_t *index, const double *value, double *x, double *duals);

// condg_glpk_free returns 0, and frees nothing, on any thread but that of condg_glpk_load.
int condg_glpk_free(bridge *b);
