# The certificates of these claims hold steps, cuts, zeros, roots and moves, a witness and a correction.
format: 1

paper:
  title: A delayed logistic equation with crowding

models:
  crowded:
    equations:
      x': x*(2 - x(t - tau)^2)
    parameters: {tau: 0.25}

claims:
  - id: decay
    rightmost_root: {re: -1.2725, im: 5.3489}

  - id: always-stable
    for_all:
      tau: [0, 1]
    stability: stable
    expect: refuted
    severity: result
    correction:
      for_all:
        tau: [0, 0.39]
