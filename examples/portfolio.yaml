# yaml-language-server: $schema=../schema/condg.schema.json
# Mean against variance, with a limit on each sector and a cost for trading.
# The data are synthetic monthly returns in percent.
front: {gap: 1e-4}

problems:
  - name: portfolio
    variables:
      - {name: x, size: 20, lower: 0, upper: 0.25}
    data:
      - {name: mu, file: data/mean.csv}
      - {name: S, file: data/covariance.csv}
      - {name: sectors, file: data/sectors.csv}    # a row of 0s and 1s for each sector
      - {name: held, file: data/holdings.csv}
      - {name: fee, value: 0.05}
    objectives:
      - {name: risk, minimize: "quad(x, S)"}
      # The cost has kinks, so it goes to g, which the oracle treats exactly.
      - {name: net return, maximize: "dot(mu, x) - fee*norm1(x - held)"}
    constraints:
      - sum(x) == 1
      - sectors*x <= 0.4
