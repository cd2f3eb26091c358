# What a solution does in the long run: an equilibrium, then a cycle, then chaos.
format: 1

paper:
  title: The Mackey-Glass equation

models:
  blood-cells:
    equations:
      x': beta*x(t - tau)/(1 + x(t - tau)^10) - gamma*x
    parameters: {beta: 0.2, gamma: 0.1, tau: 17}
    history: {x: 1.2}

claims:
  - id: settles
    with: {tau: 4}
    long_run: converges

  - id: hopf
    says: The linearisation at x = 1 is x' = −0.1 x − 0.4 x(t − τ), whose first crossing has a closed form.
    hopf: {parameter: tau, value: acos(-1/4)/sqrt(0.15), omega: sqrt(0.15)}

  - id: cycles
    with: {tau: 7}
    long_run: periodic

  - id: chaos
    long_run: chaotic

figures:
  - id: chaos
    caption: At τ = 17 the solution never repeats.
    series: {until: 1000}
