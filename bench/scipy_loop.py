"""The published method as a SciPy user would write it: one HiGHS call an iteration.

Reads the cases as JSON on standard input (bench/published.go writes them), and
prints for each its oracle calls and seconds. Needs Debian's python3-scipy.
"""
import json
import sys
import time

import numpy as np
from scipy.optimize import linprog

TOLERANCE, MAX_ITERATIONS = 1e-4, 1000


def power_distances(centres, power=2.0, factor=1.0, weights=1.0):
    """Objective i is factor * sum_j weights[i][j] * |x_j - centres[i][j]|^power."""
    def evaluate(x):
        offset = x - np.array(centres, dtype=float)
        slope = factor * np.array(weights) * np.sign(offset) * np.abs(offset) ** (power - 1)
        return (slope * offset).sum(axis=1), power * slope
    return evaluate


def mgh33(x):
    ranks = np.arange(1.0, len(x) + 1)
    residuals = ranks * ranks.dot(x) - 1
    return residuals ** 2, 2 * np.outer(residuals * ranks, ranks)


def sp1(x):
    a, b, gap = x[0] - 1, x[1] - 3, x[0] - x[1]
    return [a * a + gap * gap, b * b + gap * gap], [[2 * (a + gap), -2 * gap], [2 * gap, 2 * (b - gap)]]


def toi8(x):
    a, b, c = 2 * x[0] - 1, 2 * x[0] - x[1], 2 * x[1] - x[2]
    return [a * a, 2 * b * b, 3 * c * c], [[4 * a, 0, 0], [8 * b, -4 * b, 0], [0, 12 * c, -6 * c]]


def im1(x):
    root = np.sqrt(x[0])
    return [2 * root, 5 + x[0] - x[0] * x[1]], [[1 / root, 0], [1 - x[1], -x[0]]]


def vu1(x):
    bump = 1 / (1 + x.dot(x))
    return [bump, 1 + x[0] * x[0] + 3 * x[1] * x[1]], [-2 * bump * bump * x, x * [2, 6]]


def vu2(x):
    return [1 + x.sum(), x[0] * x[0] + 2 * x[1] - 1], [[1, 1], [2 * x[0], 2]]


# Each gives the values and the Jacobian of the smooth parts.
SMOOTH = {
    "BK1": power_distances([[0], [5]]),
    "IKK1": power_distances([[0], [20], [0]], weights=[[1, 0], [1, 0], [0, 1]]),
    "JOS1": power_distances([[0], [2]], factor=1 / 5),
    "Lov1": power_distances([[0, 0], [3, 2.5]], weights=[[1.05, 0.98], [0.99, 1.03]]),
    "MHHM2": power_distances([[0.8, 0.6], [0.85, 0.7], [0.9, 0.6]]),
    "IM1": im1, "MGH33": mgh33, "SP1": sp1, "Toi8": toi8, "VU1": vu1, "VU2": vu2,
    **{f"MAN{k}": power_distances([[-0.6], [-0.5]], p, 1 / p) for k, p in ((1, 1.3), (2, 1.6), (3, 2.0))},
}


class Case:
    """One problem. The LP has the columns u, then v >= |W u| for the robust terms, then tau."""

    def __init__(self, spec):
        self.smooth, self.n = SMOOTH[spec["builtin"]], len(spec["lower"])
        self.lower, self.upper = np.array(spec["lower"]), np.array(spec["upper"])
        self.m = len(self.smooth(self.upper)[0])
        blocks = [spec["delta"] * np.linalg.inv(b).T for b in spec["matrices"] or []]
        self.w = np.vstack(blocks) if blocks else np.zeros((0, self.n))
        kinks = len(self.w)
        self.owner = np.repeat(np.eye(self.m), kinks // self.m, axis=1)
        self.rows = np.block([
            [np.zeros((self.m, self.n)), self.owner, -np.ones((self.m, 1))],
            [self.w, -np.eye(kinks), np.zeros((kinks, 1))],
            [-self.w, -np.eye(kinks), np.zeros((kinks, 1))],
        ])
        self.sides = np.zeros(len(self.rows))
        self.cost = np.eye(self.n + kinks + 1)[-1]
        self.bounds = np.array([*zip(self.lower, self.upper)] + [(-np.inf, np.inf)] * (kinks + 1))

    def robust_terms(self, x):
        return self.owner.dot(np.abs(self.w.dot(x)))

    def values(self, x):
        return self.smooth(x)[0] + self.robust_terms(x)

    def subproblem(self, x):
        jacobian = np.array(self.smooth(x)[1])
        self.rows[:self.m, :self.n] = jacobian
        self.sides[:self.m] = jacobian.dot(x) + self.robust_terms(x)
        answer = linprog(self.cost, A_ub=self.rows, b_ub=self.sides, bounds=self.bounds, method="highs-ds")
        if not answer.success:
            raise RuntimeError(answer.message)
        return -answer.fun, np.clip(answer.x[:self.n], self.lower, self.upper) - x

    def descend(self, x, holder):
        """Returns the number of oracle calls. Without Hölder constants it backtracks."""
        curvature = 1.0
        for calls in range(1, MAX_ITERATIONS + 2):
            gap, direction = self.subproblem(x)
            if gap <= TOLERANCE:
                break
            squared = direction.dot(direction)
            if holder:
                exponent, constant = holder["Exponent"], holder["Constant"]
                step = min(1.0, (gap / constant / squared ** ((1 + exponent) / 2)) ** (1 / exponent))
            else:
                before, curvature = self.values(x), curvature / 2
                while True:
                    step = min(1.0, gap / (2 * curvature * squared))
                    if np.all(before - self.values(x + step * direction) >= step * (gap - curvature * step * squared) / 2):
                        break
                    curvature *= 2
            x = x + step * direction
        return calls


def measure(spec):
    case, began = Case(spec), time.perf_counter()
    calls = sum(case.descend(np.array(start), spec["holder"]) for start in spec["starts"])
    return {"calls": calls, "seconds": time.perf_counter() - began}


if __name__ == "__main__":
    json.dump([measure(spec) for spec in json.load(sys.stdin)], sys.stdout)
