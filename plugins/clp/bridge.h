#include <stdint.h>

typedef struct bridge bridge;

enum { BRIDGE_OPTIMAL, BRIDGE_INFEASIBLE, BRIDGE_FAILED };

typedef struct {
	int outcome, pivots;
	int status, secondary; // from Clp_status and Clp_secondaryStatus
} bridge_result;

// bridge_tune_malloc keeps freed work areas in the process: Clp allocates them for
// every solve, and returning them to the system slows small solves tenfold.
void bridge_tune_malloc(void);

// bridge_load takes the matrix by columns, with rising rows. The result is NULL if
// memory runs out.
bridge *bridge_load(int rows, int columns, int changing, const double *cost, const double *lower,
	const double *upper, const double *row_lower, const double *row_upper,
	const int32_t *start, const int32_t *index, const double *value);

// bridge_solve takes the arrays of oracle.LP, so the matrix by rows.
bridge_result bridge_solve(bridge *b, double last_upper, const double *row_upper,
	const int32_t *start, const int32_t *index, const double *value, double *x, double *duals);

void bridge_free(bridge *b);
