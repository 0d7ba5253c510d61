# The published experiment: 14 problems, box and robust, with both published rules.
seed: 1
starts: 100
tolerance: 1e-4
max_iterations: 1000
steps: [holder, adaptive]
variants: [vanilla]
oracles: [native]

problems:
  - {builtin: BK1}
  - {builtin: BK1, name: BK1-robust, robust: {}}
  - {builtin: IKK1}
  - {builtin: IKK1, name: IKK1-robust, robust: {}}
  - {builtin: IM1}
  - {builtin: IM1, name: IM1-robust, robust: {}}
  # The paper states 10 variables, but its JOS1 row is what 5 variables with constant 2 give.
  - {builtin: JOS1, size: 5, holder: {exponent: 1, constant: 2}}
  - {builtin: JOS1, name: JOS1-robust, size: 5, holder: {exponent: 1, constant: 2}, robust: {}}
  - {builtin: Lov1}
  - {builtin: Lov1, name: Lov1-robust, robust: {}}
  - {builtin: MAN1}
  - {builtin: MAN1, name: MAN1-robust, robust: {}}
  - {builtin: MAN2}
  - {builtin: MAN2, name: MAN2-robust, robust: {}}
  - {builtin: MAN3}
  - {builtin: MAN3, name: MAN3-robust, robust: {}}
  - {builtin: MGH33}
  - {builtin: MGH33, name: MGH33-robust, robust: {}}
  - {builtin: MHHM2}
  - {builtin: MHHM2, name: MHHM2-robust, robust: {}}
  - {builtin: SP1}
  - {builtin: SP1, name: SP1-robust, robust: {}}
  - {builtin: Toi8}
  - {builtin: Toi8, name: Toi8-robust, robust: {}}
  - {builtin: VU1}
  - {builtin: VU1, name: VU1-robust, robust: {}}
  - {builtin: VU2}
  - {builtin: VU2, name: VU2-robust, robust: {}}
