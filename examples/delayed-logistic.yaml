# From one value to a theorem: a fixed claim, a claim over a range, and a false claim.
format: 1

paper:
  title: The delayed logistic equation

models:
  hutchinson:
    equations:
      x': r*x*(1 - x(t - tau)/K)
    parameters: {r: 1, K: 10, tau: 1}
    history: {x: 5}

claims:
  - id: first-interval
    says: Up to t = τ the delayed term is the history, so the growth is exponential.
    solution: {t: 1, x: 5*exp(1/2)}

  - id: hopf
    says: A stable cycle is born at rτ = π/2.
    hopf: {parameter: tau, value: pi/2, omega: 1, criticality: supercritical}

  - id: wright
    says: For rτ ≤ 3/2, every positive solution tends to K.
    for_all:
      r: [0.1, 10]
      tau: [0, 3/(2*r)]
    histories: positive
    long_run: converges

  - id: harmless-delay
    says: The equilibrium is stable whatever the delay.
    for_all:
      tau: [0, inf]
    stability: stable
    expect: refuted
    severity: result
    correction:
      says: It is stable up to π/2, and no further.
      for_all: {}
      switches: {parameter: tau, over: [0, inf], values: [pi/2]}
