# yaml-language-server: $schema=../schema/condg.schema.json
# Risk against return for four made-up assets: every best trade-off, with a proven error bound.
problems:
  - name: portfolio
    variables:
      - {name: x, size: 4, lower: 0, upper: 1}
    data:
      - {name: mu, value: [0.03, 0.05, 0.08, 0.12]}
      - name: S
        value:
          - [0.002, 0.001, 0.000, 0.000]
          - [0.001, 0.010, 0.004, 0.005]
          - [0.000, 0.004, 0.030, 0.018]
          - [0.000, 0.005, 0.018, 0.070]
    objectives:
      - {name: risk, minimize: "quad(x, S)"}
      - {name: return, maximize: "dot(mu, x)"}
    constraints: ["sum(x) == 1"]
    front: {gap: 1e-4}
