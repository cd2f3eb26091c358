# A stiff model needs no setting: the solver notices, and changes to an implicit method.
format: 1

paper:
  title: The Prothero-Robinson problem with a delay

models:
  relaxation:
    equations:
      x': -k*(x - sin(t)) - x(t - pi/2)
    parameters: {k: 1000000}
    history: {x: sin(t)}

claims:
  - id: follows-the-sine
    says: The solution is sin t for every k. An explicit method would need millions of steps.
    solution: {t: 20, x: sin(20)}
    within: 1e-8
