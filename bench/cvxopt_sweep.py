"""A mean-variance frontier the usual way: one CVXOPT QP for each target return.

Usage: cvxopt_sweep.py MEAN.csv COVARIANCE.csv POINTS
Prints the return and variance of each point. Needs Debian's python3-cvxopt.
"""
import sys

import numpy as np
from cvxopt import matrix, solvers, spmatrix


def sweep(mean, covariance, points):
    n = len(mean)
    # The solver's tolerances are absolute, so bring the data near 1.
    quadratic = matrix(covariance / covariance.diagonal().max())
    unit = np.abs(mean).max()
    zeros, nonnegative = matrix(np.zeros(n)), spmatrix(-1.0, range(n), range(n))

    def least_variance(rows, sides):
        answer = solvers.qp(quadratic, zeros, nonnegative, zeros, matrix(np.array(rows)), matrix(sides),
                            options={"show_progress": False})
        return np.array(answer["x"]).ravel()

    safest = least_variance([np.ones(n)], [1.0])
    yield safest
    for target in np.linspace(mean @ safest, mean.max(), points)[1:]:
        yield least_variance([np.ones(n), mean / unit], [1.0, target / unit])


if __name__ == "__main__":
    mean, covariance = (np.loadtxt(path, delimiter=",") for path in sys.argv[1:3])
    for x in sweep(mean, covariance, int(sys.argv[3])):
        print(mean @ x, x @ covariance @ x, sep=",")
