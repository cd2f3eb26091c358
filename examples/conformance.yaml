# Tests any solver: lagproof check examples/conformance.yaml --solver "python3 examples/jitcdde_adapter.py"
format: 1

paper:
  title: Conformance problems for delay-equation solvers
  note: >-
    Exact values come from the method of steps or from a closed form. The five trajectories come from
    SciPy's DOP853 at a relative tolerance of 3e-14, restarted at every breaking point. Classical
    Runge-Kutta with a fixed step of 0.002 agrees with them to 2e-10 or better.

models:
  decay:
    equations:
      x': -a*x(t - tau0) - x(t - tau)
    parameters: {a: 0, tau0: 0, tau: 1}
    history: {x: 1}

  long-look-back:
    equations:
      x': 0.1*x(t - 40)
    history: {x: 1}

  rotation:
    equations:
      x': -x(t - pi/2)
    history: {x: sin(t)}

  zhang-xu:
    equations:
      x': 2*x*ln(3/x) - x*y/(12*y + x)
      y': y*(4*x(t - 2.5)/(12*y(t - 2.5) + x(t - 2.5)) - 1)
    history: {x: 2.5, y: 0.5}

  duque:
    equations:
      N': N*(1 - N) - 3*N*P/(1 + N + 0.01*P)
      P': -0.1*P + 2*Q
      Q': -4*Q + 4*N*P/(1 + N + 0.01*P)
    history: {N: 0.2, P: 0.2, Q: 0.1}

  xu-chen-chaplain:
    equations:
      x1': x1*(3 - 53/9*x1(t - 0.6) - x1*x2/(1 + x1^2))
      x2': x2*(-1 + 70/9*x1(t - 1)^2/(1 + x1(t - 1)^2) - 4*x2(t - 0.6))
    history: {x1: 0.06, x2: 0.06}

  mukherjee:
    equations:
      x': x*(1 - x(t - 2)/2 - y/(1 + x))
      y': y*(-0.25 + x(t - 2)/(1 + x(t - 2)) - 0.5*y)
    history: {x: 1, y: 0.5}

  ruan:
    equations:
      x': x*(3 - x(t - 1.4) - 2*y)
      y': y*(-1 + 2*x - y)
    history: {x: 0.8, y: 0.8}

claims:
  - id: breaking-points
    says: The solution is a new polynomial on each unit interval. Exact.
    model: decay
    solution:
      - {t: 1, x: 0}
      - {t: 2, x: -1/2}
      - {t: 3, x: -1/6}
      - {t: 4, x: 5/24}
    within: 1e-6

  - id: zero-delay
    says: A delay of zero stands beside one that is not. Exact.
    model: decay
    with: {a: 1}
    solution: {t: 1, x: 2/exp(1) - 1}
    within: 1e-6

  - id: long-look-back
    says: The delay is long beside the time scale of the solution. Exact.
    model: long-look-back
    solution: {t: 167.5, x: 231.8979736328125}
    within: 0.0001%

  - id: smooth-history
    says: The history sin t continues as the solution. Exact.
    model: rotation
    solution: {t: 20, x: sin(20)}
    within: 1e-6

  - id: zhang-xu
    model: zhang-xu
    solution:
      - {t: 5, x: 2.901248842, y: 0.9931903715}
      - {t: 20, x: 2.921312383, y: 0.4552477926}
      - {t: 40, x: 2.929737048, y: 0.4094137928}
    within: 0.001%

  - id: duque
    model: duque
    solution:
      - {t: 5, N: 0.05453707408, P: 0.5904206253, Q: 0.03580943765}
      - {t: 20, N: 0.01746154661, P: 0.1732716250, Q: 0.002707295967}
      - {t: 40, N: 0.001794328165, P: 0.2905152904, Q: 0.0005171759376}
    within: 0.001%

  - id: xu-chen-chaplain
    model: xu-chen-chaplain
    solution:
      - {t: 5, x1: 0.1040681993, x2: 0.1415462084}
      - {t: 20, x1: 0.1300603046, x2: 0.1786020480}
      - {t: 40, x1: 0.1410305224, x2: 0.2616192884}
    within: 0.001%

  - id: mukherjee
    model: mukherjee
    solution:
      - {t: 5, x: 2.046572646, y: 0.6333824549}
      - {t: 20, x: 0.4966255896, y: 0.4498304581}
      - {t: 40, x: 0.1543031596, y: 0.4935372499}
    within: 0.001%

  - id: ruan
    model: ruan
    solution:
      - {t: 5, x: 1.046120664, y: 1.275305318}
      - {t: 20, x: 1.262160956, y: 0.7881607520}
      - {t: 40, x: 1.769947208, y: 1.354820152}
    within: 0.001%
