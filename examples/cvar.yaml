# yaml-language-server: $schema=../schema/condg.schema.json
# Return against conditional value at risk: the mean loss in the worst tenth of the scenarios.
# CVaR is the least value over t of t + mean(pos(loss - t))/tail, so t is one more variable.
# The data are synthetic monthly returns in percent.
front: {gap: 1e-4}

problems:
  - name: cvar
    variables:
      - {name: x, size: 20, lower: 0, upper: 1}
      - {name: t, lower: -30, upper: 30}
    data:
      - {name: mu, file: data/mean.csv}
      - {name: R, file: data/scenarios.csv}
      - {name: tail, value: 0.1}
    objectives:
      - {name: return, maximize: "dot(mu, x)"}
      - {name: CVaR, minimize: "t + mean(pos(-R*x - t))/tail"}
    constraints:
      - sum(x) == 1
