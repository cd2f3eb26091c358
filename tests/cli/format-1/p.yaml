format: 1

paper:
  title: The delayed logistic equation

models:
  logistic:
    equations:
      x': r*x*(1 - x(t - tau)/K)
    parameters: {r: 1, K: 10, tau: 1}
    history: {x: 5}

claims:
  - id: equilibrium
    where: Section 2
    says: The carrying capacity is an equilibrium.
    equilibrium: {x: K}

  - id: threshold
    where: Section 3
    says: Stability is lost at a delay of 1.5708.
    hopf: {parameter: tau, value: 1.5708}

  - id: oscillation
    where: Figure 1
    says: With a delay of 2 the population cycles.
    with: {tau: 2}
    long_run: periodic

  - id: theorem
    where: Theorem 1
    says: The equilibrium is stable when the delay is short.
    for_all:
      r: [0.1, 10]
      tau: [0, 20]
    assuming: r*tau < pi/2
    stability: stable

  - id: misprint
    where: Section 4
    says: The population is 8.42 at t = 1.
    solution: {t: 1, x: 8.42}
    expect: refuted
    severity: number
    correction:
      solution: {t: 1, x: 8.24}

figures:
  - id: oscillation
    where: Figure 1
    with: {tau: 2}
    series: {until: 60}
