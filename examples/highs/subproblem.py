"""condg's subproblem as an LP for HiGHS:

    minimise tau   subject to   <a_i, u> + c_i + (the t_k of g_i) <= tau   for each objective i
                                piece_p(u) <= t_k                          for each piece p of term k
                                the model's constraints and bounds

HiGHS has absolute tolerances, so the LP is stated in z = (u - origin) / width,
and each row is scaled to vary by about SPAN over the box.
"""

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

SPAN = 1e3
TOLERANCES = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}


class Infeasible(Exception):
    """The set is empty."""


def matrix(rows, n):
    """Stack Constraint or Affine messages."""
    starts = np.cumsum([0] + [len(row.index) for row in rows])
    values, columns = [v for row in rows for v in row.value], [j for row in rows for j in row.index]
    return sparse.csr_matrix((values, columns, starts), shape=(len(rows), n), dtype=float)


def membership(groups, count):
    """The matrix with a 1 at (k, groups[k])."""
    return sparse.csr_matrix((np.ones(len(groups)), groups, np.arange(len(groups) + 1)), shape=(len(groups), count))


def largest(values, groups, count):
    result = np.full(count, -np.inf)
    np.maximum.at(result, groups, values)
    return result


def unit(spread):
    return np.where(spread > 0, spread / SPAN, 1.0)


class FixedRows:
    """The rows A (z, t, tau) <= b that come from the model, and the way back to its units."""

    def __init__(self, model):
        self.lower, self.upper = np.array(model.lower), np.array(model.upper)
        self.origin, self.width = np.clip(0, self.lower, self.upper), self.upper - self.lower
        pieces, ends = self.pieces(model.g)
        constraints, sides = self.constraints(model.constraints)
        constraints.resize(len(sides), pieces.shape[1])
        self.A, self.b = sparse.vstack([pieces, constraints], format="csr"), np.r_[ends, sides]
        self.bounds = np.tile([-np.inf, np.inf], (pieces.shape[1], 1))
        divisor = np.where(self.width > 0, self.width, 1)
        self.bounds[: len(divisor)] = np.c_[(self.lower - self.origin) / divisor, (self.upper - self.origin) / divisor]

    def rescale(self, rows, units):
        return sparse.csr_matrix(rows.multiply(self.width[None, :]).multiply(1 / units[:, None]))

    def pieces(self, g):
        """Term k is term_level[k] + term_unit[k] * t_k."""
        terms = [term.pieces for each in g for term in each.terms]
        pieces = [piece for term in terms for piece in term]
        self.term_of = term_of = np.repeat(np.arange(len(terms)), [len(term) for term in terms])
        self.owner = membership(np.repeat(np.arange(len(g)), [len(each.terms) for each in g]), len(g)).T.tocsr()
        rows = matrix(pieces, len(self.width))
        levels = rows @ self.origin + [piece.constant for piece in pieces]
        self.term_level = largest(levels, term_of, len(terms))
        self.term_spread = largest(abs(rows) @ self.width, term_of, len(terms))
        units = unit(self.term_spread)[term_of]
        blocks = [self.rescale(rows, units), -membership(term_of, len(terms) + 1)]
        return sparse.hstack(blocks), (self.term_level[term_of] - levels) / units

    def constraints(self, constraints):
        """Each finite side is a row: first the upper sides, then the negated lower ones."""
        rows = matrix(constraints, len(self.width))
        units, levels = unit(abs(rows) @ self.width), rows @ self.origin
        sides = np.r_[([c.upper for c in constraints] - levels) / units, (levels - [c.lower for c in constraints]) / units]
        finite = np.flatnonzero(np.isfinite(sides))
        which, sign = np.tile(np.arange(len(units)), 2)[finite], np.where(finite < len(units), 1.0, -1.0)
        signed = sparse.csr_matrix(membership(which, len(units)).multiply(sign[:, None]))
        self.side_duals = signed.multiply(1 / units[None, :]).T
        return signed @ self.rescale(rows, units), sides[finite]

    def piece_duals(self, objective_duals, multipliers, x):
        """Share each objective's lambda among the pieces of each of its terms.

        A term too flat for HiGHS to see has no multipliers, so its largest pieces take it.
        """
        terms, count = self.term_of, len(self.term_level)
        heights = (self.A @ x - self.b)[: len(terms)]
        shares = np.maximum(multipliers, 0)
        unseen = np.bincount(terms, shares, count)[terms] == 0
        shares[unseen] = (heights == largest(heights, terms, count)[terms])[unseen]
        return (self.owner.T @ objective_duals)[terms] * shares / np.bincount(terms, shares, count)[terms]


class Subproblem:
    """One Model message, ready to solve."""

    def __init__(self, model):
        self.model = model

    @cached_property
    def fixed(self):
        """Built by the first solve, whose answer then reports any fault."""
        return FixedRows(self.model)

    def solve(self, request):
        """Return the fields of the Answer to a Solve message."""
        f, m = self.fixed, len(request.offsets)
        subset = list(request.subset) or list(range(m))
        a, owner = np.array(request.gradients).reshape(m, -1)[subset], f.owner[subset]
        levels = a @ f.origin + np.array(request.offsets)[subset] + owner @ f.term_level
        # The maximum is levels.max() + tau_unit * tau.
        tau_unit = float(unit(np.max(abs(a) @ f.width + owner @ f.term_spread)))
        rows = np.c_[a * f.width / tau_unit, owner.toarray() * (f.term_spread / SPAN / tau_unit), -np.ones(len(a))]
        result = minimise_last(
            sparse.vstack([sparse.csr_matrix(rows), f.A]), np.r_[(levels.max() - levels) / tau_unit, f.b], f.bounds
        )

        # The protocol's multipliers are the negatives of SciPy's marginals.
        weights, pieces, sides = np.split(-result.ineqlin.marginals, [len(a), len(a) + len(f.term_of)])
        objective_duals = np.zeros(m)
        objective_duals[subset] = weights
        return {
            "point": np.clip(f.origin + f.width * result.x[: len(f.width)], f.lower, f.upper).tolist(),
            "value": levels.max() + tau_unit * result.fun,
            "objective_duals": objective_duals.tolist(),
            "piece_duals": f.piece_duals(objective_duals, pieces, result.x).tolist(),
            "constraint_duals": (tau_unit * (f.side_duals @ sides)).tolist(),
            "pivots": result.nit,
        }


def minimise_last(A, b, bounds):
    """Minimise the last variable subject to A x <= b."""
    cost = np.zeros(len(bounds))
    cost[-1] = 1
    # Presolve costs more than it saves here, but can rescue a solve that fails.
    for presolve in (False, True):
        result = linprog(cost, A, b, bounds=bounds, method="highs-ds", options={"presolve": presolve, **TOLERANCES})
        if result.success:
            return result
    raise (Infeasible if result.status == 2 else RuntimeError)(result.message)
