# yaml-language-server: $schema=../schema/condg.schema.json
# Fit against sparsity. The power 1.5 gives outliers less weight than least squares does.
# The data are synthetic: the true coefficients are 1.5, -1 and 0.5 for features 1, 4 and 8.
front: {gap: 1e-4}

problems:
  - name: regression
    variables:
      - {name: w, size: 12, lower: -2, upper: 2}
    data:
      - {name: A, file: data/features.csv}
      - {name: b, file: data/response.csv}
      - {name: p, value: 1.5}
    objectives:
      - {name: misfit, minimize: "mean(abs(A*w - b)^p)"}   # smooth, so it stays in h
      - {name: size, minimize: "norm1(w)"}                 # polyhedral, so it goes to g
