#include <stdint.h>

typedef struct bridge bridge;

enum { BRIDGE_OPTIMAL, BRIDGE_INFEASIBLE, BRIDGE_FAILED };

typedef struct {
	int outcome, pivots;
	int status, secondary; // from Clp_status and Clp_secondaryStatus
} bridge_result;

// condg_clp_tune_malloc keeps freed work areas in the process: Clp allocates them for
// every solve, and returning them to the system slows small solves tenfold.
void condg_clp_tune_malloc(void);

// condg_clp_new returns NULL if memory runs out.
bridge *condg_clp_new(int rows, int columns, int changing, double dual_tolerance);

// condg_clp_load takes the matrix by columns, with rising rows and no zeros. It
// keeps the basis of an earlier load.
void condg_clp_load(bridge *b, const double *cost, const double *lower, const double *upper,
	const double *row_lower, const double *row_upper,
	const int32_t *start, const int32_t *index, const double *value);

// condg_clp_solve takes the arrays of oracle.LP, so the matrix by rows. Its zeros
// must be those of the last load.
bridge_result condg_clp_solve(bridge *b, double last_upper, const double *row_upper,
	const int32_t *start, const int32_t *index, const double *value, double *x, double *duals);

void condg_clp_free(bridge *b);
