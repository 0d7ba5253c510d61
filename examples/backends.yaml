# yaml-language-server: $schema=../schema/condg.schema.json
# Which LP backend is fastest, as n and m grow? This needs the glpk and clp plugins:
#
#     make build
#     bin/condg run examples/backends.yaml        # the runs, the replay and a report
#     bin/condg backends examples/backends.yaml   # only the replay
#
# Backends that break ties differently follow different paths, so after the runs
# one recorded sequence of subproblems is replayed on each. See docs/backends.md.
starts: 4
tolerance: 1e-3
max_iterations: 12
variants: [vanilla, corrective]   # the first is recorded
oracles: [native, glpk, clp]
replay: {calls: 12, repeats: 5, seconds: 0.15}

x-waves:
  - &w1 {minimize: "sum(sin(1*x))"}
  - &w2 {minimize: "sum(sin(2*x))"}
  - &w3 {minimize: "sum(sin(3*x))"}
  - &w4 {minimize: "sum(sin(4*x))"}
  - &w5 {minimize: "sum(sin(5*x))"}
  - &w6 {minimize: "sum(sin(6*x))"}
  - &w7 {minimize: "sum(sin(7*x))"}
  - &w8 {minimize: "sum(sin(8*x))"}
  - &w9 {minimize: "sum(sin(9*x))"}
  - &w10 {minimize: "sum(sin(10*x))"}
  - &w11 {minimize: "sum(sin(11*x))"}
  - &w12 {minimize: "sum(sin(12*x))"}
  - &w13 {minimize: "sum(sin(13*x))"}
  - &w14 {minimize: "sum(sin(14*x))"}
  - &w15 {minimize: "sum(sin(15*x))"}
  - &w16 {minimize: "sum(sin(16*x))"}
x-box: &box
  variables: {name: x, size: 50, lower: -1, upper: 1}
  oracles: &all [native, glpk, clp, gonumlp]

problems:
  # Boxes, as n grows. gonumlp is skipped beyond its limits.
  - {name: box n=5, builtin: JOS1, size: 5, oracles: *all}
  - {name: box n=40, builtin: JOS1, size: 40, oracles: *all}
  - {name: box n=500, builtin: JOS1, size: 500, oracles: *all}
  - {name: box n=10000, builtin: JOS1, size: 10000, oracles: *all}

  # Boxes, as m grows.
  - {<<: *box, name: box m=2, objectives: [*w1, *w2]}
  - {<<: *box, name: box m=4, objectives: [*w1, *w2, *w3, *w4]}
  - {<<: *box, name: box m=8, objectives: [*w1, *w2, *w3, *w4, *w5, *w6, *w7, *w8]}
  - {<<: *box, name: box m=16, objectives: [*w1, *w2, *w3, *w4, *w5, *w6, *w7, *w8, *w9, *w10, *w11, *w12, *w13, *w14, *w15, *w16]}

  # The robust term: dense kinks.
  - {name: robust n=10, builtin: JOS1, size: 10, robust: {}}
  - {name: robust n=30, builtin: JOS1, size: 30, robust: {}}
  - {name: robust n=60, builtin: JOS1, size: 60, robust: {}}

  # Sparse constraints.
  - name: chain n=50
    variables: {name: x, size: 50, lower: -1, upper: 1}
    objectives: [*w3, {minimize: "sumsq(x - 0.5)"}]
    constraints: x[1:49] <= x[2:50]
  - name: chain n=150
    variables: {name: x, size: 150, lower: -1, upper: 1}
    objectives: [*w3, {minimize: "sumsq(x - 0.5)"}]
    constraints: x[1:149] <= x[2:150]
  - name: chain n=500
    variables: {name: x, size: 500, lower: -1, upper: 1}
    objectives: [*w3, {minimize: "sumsq(x - 0.5)"}]
    constraints: x[1:499] <= x[2:500]
    starts: 2

  # Sparse kinks.
  - name: jumps n=50
    variables: {name: x, size: 50, lower: -1, upper: 1}
    objectives: [{minimize: "sum(sin(3*x)) + norm1(x[2:50] - x[1:49])"}, {minimize: "sumsq(x - 0.5)"}]
  - name: jumps n=150
    variables: {name: x, size: 150, lower: -1, upper: 1}
    objectives: [{minimize: "sum(sin(3*x)) + norm1(x[2:150] - x[1:149])"}, {minimize: "sumsq(x - 0.5)"}]
  - name: jumps n=500
    variables: {name: x, size: 500, lower: -1, upper: 1}
    objectives: [{minimize: "sum(sin(3*x)) + norm1(x[2:500] - x[1:499])"}, {minimize: "sumsq(x - 0.5)"}]
    starts: 2
